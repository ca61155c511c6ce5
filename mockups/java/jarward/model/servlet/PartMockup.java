package jarward.model.servlet;

import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;

/** All of an upload is as much input as the part itself. */
@Mockup(
        value = {
            "{javax,jakarta}.servlet.http.Part",
            "org.apache.commons.fileupload.{FileItem,FileItemStream}"
        },
        rest = Rest.PURE)
public class PartMockup {}
