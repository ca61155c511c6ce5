package jarward.model.xml;

import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Text;
import jarward.model.Events;
import jarward.model.io.Streams;

@Mockup(
        value = "javax.xml.transform.{TransformerFactory,Templates,Transformer,sax.SAXTransformerFactory}",
        rest = Rest.INERT)
public class TransformerMockup extends FactoryMockup {
    /** Text from the style sheet and from parameters, which the output may hold. */
    private String text = "";

    @Named({"newInstance", "newDefaultInstance"})
    public static Object newInstance() {
        return new TransformerMockup();
    }

    public static Object newInstance(String name, Object loader) {
        return newInstance();
    }

    public Object newTransformer() {
        return derived(text);
    }

    @Named({"newTransformer", "newTemplates"})
    public Object newTransformer(Object sheet) {
        return derived(SourceMockup.read(state + Events.xmlImports(), sheet));
    }

    public void setParameter(String name, Object value) {
        text = text + Text.rearranged(value);
    }

    public void setOutputProperty(String name, String value) {}

    public void transform(Object source, Object result) {
        Streams.send(result, Text.rearranged(text + SourceMockup.read(state, source)));
    }

    private Object derived(String text) {
        TransformerMockup next = new TransformerMockup();
        next.text = text;
        return configure(this, next);
    }
}
