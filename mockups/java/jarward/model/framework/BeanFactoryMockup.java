package jarward.model.framework;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;

/** A name only picks a bean. It becomes part of neither the bean nor the factory. */
@Mockup({
    "org.springframework.beans.factory.{BeanFactory,ListableBeanFactory}",
    "org.springframework.beans.factory.config.ConfigurableListableBeanFactory",
    "org.springframework.context.{ApplicationContext,ConfigurableApplicationContext}",
    "org.springframework.web.context.WebApplicationContext"
})
public class BeanFactoryMockup {
    public Object getBean(Object name) {
        return Flow.unknown("java.lang.Object", null);
    }

    public Object getBean(String name, Class<?> type) {
        return getBean(name);
    }

    public boolean containsBean(String name) {
        return Flow.maybe();
    }
}
