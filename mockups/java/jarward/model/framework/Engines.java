package jarward.model.framework;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Slots;
import jarward.mockup.Text;
import jarward.model.Elements;
import jarward.model.io.OutputMockup;

import java.util.Map;

/** Template engines that the application calls itself. */
public final class Engines {
    private Engines() {}

    /** A template is its name. */
    @Mockup(value = {"freemarker.template.Configuration"}, rest = Rest.INERT)
    public static class Loader {
        public Object getTemplate(String name) {
            return name;
        }

        public Object getTemplate(String name, Object setting) {
            return name;
        }
    }

    @Mockup(value = {"freemarker.template.Template", "org.apache.velocity.Template"}, text = true, rest = Rest.PURE)
    public static class Template {
        @Named({"process", "merge"})
        public void process(Object model, Object writer) {
            Flow.<OutputMockup>as(writer).takeTemplate(this, model);
        }
    }

    @Mockup(value = "org.apache.velocity.app.VelocityEngine", rest = Rest.ABSORBING)
    public static class Velocity extends Loader {
        public boolean mergeTemplate(String name, String charset, Object context, Object writer) {
            Flow.<OutputMockup>as(writer).takeTemplate(name, context);
            return Flow.maybe();
        }

        public boolean evaluate(Object context, Object writer, String tag, Object text) {
            Flow.<OutputMockup>as(writer).takeText(Text.rearranged(Flow.either(Text.deepContents(context), text)));
            return Flow.maybe();
        }
    }

    @Mockup(
            value = {
                "org.thymeleaf.{ITemplateEngine,TemplateEngine}",
                "org.thymeleaf.{spring5,spring6}.SpringTemplateEngine"
            },
            rest = Rest.PURE)
    public static class Thymeleaf {
        public void process(String name, Object context, java.io.Writer writer) {
            Flow.<OutputMockup>as(writer).takeTemplate(name, context);
        }

        public String process(String name, Object context) {
            return Text.rearranged(Flow.either(name, Text.deepContents(context)));
        }
    }

    /** The variables for a template. */
    @Mockup(
            value = {
                "org.apache.velocity.{VelocityContext,context.Context}",
                "org.thymeleaf.context.{Context,WebContext,AbstractContext}"
            },
            rest = Rest.ABSORBING)
    public static class Context {
        public Context() {}

        public Context(Map<?, ?> values) {
            setVariables(values);
        }

        @Named({"put", "setVariable"})
        public Object put(String name, Object value) {
            Object old = get(name);
            Slots.put(this, name, value);
            return old;
        }

        public void setVariables(Map<?, ?> values) {
            Slots.mix(this, Elements.entryOf(values).getValue());
        }

        @Named({"get", "getVariable"})
        public Object get(String name) {
            return Slots.get(this, name);
        }
    }
}
