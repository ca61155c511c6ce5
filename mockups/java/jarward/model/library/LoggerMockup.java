package jarward.model.library;

import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;

@Mockup(
        value = {
            "java.lang.System$Logger",
            "java.util.logging.{Logger,LogManager,Level}",
            "org.slf4j.{Logger,LoggerFactory,MarkerFactory}",
            "org.apache.log4j.{Logger,Category,LogManager,Level}",
            "org.apache.logging.log4j.{Logger,LogManager,Level}",
            "org.apache.{commons,juli}.logging.Log",
            "org.apache.{commons,juli}.logging.LogFactory"
        },
        rest = Rest.INERT)
public class LoggerMockup {}
