package jarward.model.framework;

import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;

/** Base classes whose messages and settings are no input. */
@Mockup(value = "{com.opensymphony.xwork2,org.apache.struts2}.ActionSupport", rest = Rest.INERT)
public class ActionMockup {}
