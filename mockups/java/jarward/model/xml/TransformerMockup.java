package jarward.model.xml;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Text;
import jarward.model.io.Streams;

@Mockup(
        value = {
            "javax.xml.transform.{TransformerFactory,Templates,Transformer,sax.SAXTransformerFactory}",
            "javax.xml.validation.{SchemaFactory,Schema,Validator}"
        },
        rest = Rest.INERT)
public class TransformerMockup extends ConfiguredMockup {
    /** Text from the style sheet and from parameters, which the output may hold. */
    private String text = "";

    @Named({"newInstance", "newDefaultInstance"})
    public static Object newInstance() {
        return new TransformerMockup();
    }

    public static Object newInstance(String language) {
        return newInstance();
    }

    public static Object newInstance(String name, Object loader) {
        return newInstance();
    }

    @Named({"newTransformer", "newValidator", "newSchema"})
    public Object newTransformer() {
        return derived(text);
    }

    @Named({"newTransformer", "newTemplates", "newSchema"})
    public Object newTransformer(Object source) {
        return derived(readSource(source));
    }

    public void setParameter(String name, Object value) {
        text = text + Text.rearranged(value);
    }

    public void setOutputProperty(String name, String value) {}

    public void validate(Object source) {
        readSource(source);
    }

    public void validate(Object source, Object result) {
        transform(source, result);
    }

    public void transform(Object source, Object result) {
        Streams.send(result, Text.rearranged(text + readSource(source)));
    }

    private Object derived(String text) {
        TransformerMockup next = new TransformerMockup();
        next.text = text;
        return configure(this, next);
    }

    /** Only the unparsed part of a source meets this parser. */
    private String readSource(Object source) {
        read(this, Flow.<SourceMockup>as(source).unparsed);
        return Text.rearranged(source);
    }
}
