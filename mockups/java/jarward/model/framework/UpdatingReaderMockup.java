package jarward.model.framework;

import jarward.mockup.Mockup;

/** A reader of Jackson that fills an object which exists already. */
@Mockup({})
public class UpdatingReaderMockup extends JsonMapperMockup {
    private final Object target;

    UpdatingReaderMockup(Object target) {
        this.target = target;
    }

    @Override
    public Object readValue(Object json) {
        return Json.merged(target, Json.parsed(json));
    }
}
