package jarward.model.framework;

import jarward.mockup.Mockup;

@Mockup("org.springframework.beans.{BeanWrapper,BeanWrapperImpl,PropertyAccessorFactory}")
public class BeanWrapperMockup {
    private final Object bean;

    public BeanWrapperMockup(Object bean) {
        this.bean = bean;
    }

    public static Object forBeanPropertyAccess(Object bean) {
        return new BeanWrapperMockup(bean);
    }

    public Object getWrappedInstance() {
        return bean;
    }

    public Object getPropertyValue(String name) {
        return Beans.read(bean);
    }

    public void setPropertyValue(String name, Object value) {
        Beans.set(bean, name, value);
    }

    public void setPropertyValues(Object values) {
        Beans.copy(values, bean);
    }
}
