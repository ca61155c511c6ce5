package jarward.model.framework;

import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;

/** All of an upload is as much input as the upload itself. */
@Mockup(
        value = "org.springframework.{web.multipart.MultipartFile,http.codec.multipart.FilePart}",
        rest = Rest.PURE)
public class UploadMockup {}
