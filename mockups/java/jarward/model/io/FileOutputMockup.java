package jarward.model.io;

import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;

@Mockup(value = "java.io.{FileOutputStream,FileWriter}", rest = Rest.INERT)
public class FileOutputMockup extends OutputMockup {
    public FileOutputMockup(Object file) {}

    public FileOutputMockup(Object file, boolean append) {}

    public FileOutputMockup(Object file, Object charset) {}

    public FileOutputMockup(Object file, Object charset, boolean append) {}
}
