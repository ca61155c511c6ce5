package jarward.model.lang;

import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Slots;
import jarward.mockup.Text;
import jarward.model.Elements;
import jarward.model.util.Entries;

import java.util.List;

/** Its contents are the command line and the environment, but not the folder or redirections. */
@Mockup(value = "java.lang.ProcessBuilder", rest = Rest.INERT)
public class ProcessBuilderMockup {
    private final Object environment = Entries.map(Text.unknown(), Text.unknown());
    private List<?> command;

    public ProcessBuilderMockup(List<?> command) {
        this.command = command;
    }

    public ProcessBuilderMockup(String[] command) {
        this.command = Elements.collection(Slots.any(command));
    }

    public Object command() {
        return command;
    }

    public Object command(List<?> command) {
        this.command = command;
        return this;
    }

    public Object command(String[] command) {
        this.command = Elements.collection(Slots.any(command));
        return this;
    }

    public Object environment() {
        return environment;
    }

    @Named({"directory", "redirectInput", "redirectOutput", "redirectError"})
    public Object directory(Object file) {
        return this;
    }

    public Object redirectErrorStream(boolean merged) {
        return this;
    }

    public Object inheritIO() {
        return this;
    }
}
