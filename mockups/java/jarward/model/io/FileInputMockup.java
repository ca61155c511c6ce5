package jarward.model.io;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Text;

import java.io.FileNotFoundException;

/** What a file holds is not its name, and is no input. */
@Mockup(value = "java.io.{FileInputStream,FileReader}", rest = Rest.INERT)
public class FileInputMockup extends InputMockup {
    public FileInputMockup(Object file) throws FileNotFoundException {
        if (Flow.maybe()) {
            throw new FileNotFoundException(Text.of(file));
        }
    }

    public FileInputMockup(Object file, Object charset) throws FileNotFoundException {
        this(file);
    }
}
