package jarward.model.xml;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Text;
import jarward.model.io.OutputMockup;
import jarward.model.io.Streams;

import java.io.File;
import java.io.Flushable;

/** Where a transformer writes. */
@Mockup(value = "javax.xml.transform.{Result,stream.StreamResult,dom.DOMResult}", rest = Rest.PURE)
public class ResultMockup extends OutputMockup {
    private Flushable target;

    public ResultMockup() {
        this(new NodeMockup(Text.unknown()));
    }

    public ResultMockup(Object target) {
        setWriter(target);
    }

    public ResultMockup(String location) {
        this(new OutputMockup());
    }

    public ResultMockup(File file) {
        this(new OutputMockup());
    }

    @Named({"setWriter", "setOutputStream", "setNode"})
    public void setWriter(Object target) {
        this.target = Flow.as(target);
    }

    @Named({"getWriter", "getOutputStream", "getNode"})
    public Object getWriter() {
        return target;
    }

    public void takeText(String text) {
        Streams.send(target, text);
    }
}
