package jarward.model.lang;

import jarward.mockup.Mockup;

/** The compiler generates a record's methods, so only the constructor is left. */
@Mockup("java.lang.Record")
public class RecordMockup {}
