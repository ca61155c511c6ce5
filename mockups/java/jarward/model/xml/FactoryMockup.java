package jarward.model.xml;

import jarward.mockup.Mockup;
import jarward.model.Events;

/** A factory of JAXP, on which some features mean more than on a parser. */
@Mockup({})
public class FactoryMockup extends ConfiguredMockup {
    @Override
    public void setFeature(String name, boolean on) {
        state = state + (on
                ? Events.xmlFeatureOn(name) + Events.xmlFactoryFeature(name, "true")
                : Events.xmlFeatureOff(name) + Events.xmlFactoryFeature(name, "false"));
    }
}
