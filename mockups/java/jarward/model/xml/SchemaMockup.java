package jarward.model.xml;

import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Slots;
import jarward.model.Events;
import jarward.model.io.Streams;
import java.io.File;
import java.net.URL;

/** The JDK's validators read a document type even if they or their factory are told to refuse it. */
@Mockup(value = "javax.xml.validation.{SchemaFactory,Schema,Validator}", rest = Rest.INERT)
public class SchemaMockup extends FactoryMockup {
    public static Object newDefaultInstance() {
        return new SchemaMockup();
    }

    public static Object newInstance(String language) {
        return new SchemaMockup();
    }

    public static Object newInstance(String language, String name, Object loader) {
        return new SchemaMockup();
    }

    /** It takes its schemas from the locations that each document names. */
    public Object newSchema() {
        SchemaMockup schema = new SchemaMockup();
        schema.state = state + Events.xmlImports();
        return schema;
    }

    public Object newSchema(Object source) {
        SourceMockup.read(state + Events.xmlImports(), source);
        return newValidator();
    }

    public Object newSchema(javax.xml.transform.Source[] sources) {
        return newSchema(Slots.<Object>any(sources));
    }

    public Object newSchema(File file) {
        open(this, file);
        return newValidator();
    }

    public Object newSchema(URL location) {
        fetch(this, location.toString());
        return newValidator();
    }

    public Object newValidator() {
        return configure(this, new SchemaMockup());
    }

    public void validate(Object source) {
        validated(source);
    }

    public void validate(Object source, Object result) {
        Streams.send(result, validated(source));
    }

    private String validated(Object source) {
        return SourceMockup.read(state + Events.xmlFeatureOff(NO_DOCTYPE), source);
    }
}
