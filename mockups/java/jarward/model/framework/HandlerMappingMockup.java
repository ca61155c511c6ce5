package jarward.model.framework;

import jarward.mockup.Mockup;

/** The names under which Spring keeps parts of the path. They are no constants to the compiler. */
@Mockup("org.springframework.web.servlet.HandlerMapping")
public class HandlerMappingMockup {
    private static final String PREFIX = "org.springframework.web.servlet.HandlerMapping.";

    public static final String LOOKUP_PATH = PREFIX + "lookupPath";
    public static final String PATH_WITHIN_HANDLER_MAPPING_ATTRIBUTE = PREFIX + "pathWithinHandlerMapping";
    public static final String URI_TEMPLATE_VARIABLES_ATTRIBUTE = PREFIX + "uriTemplateVariables";
    public static final String MATRIX_VARIABLES_ATTRIBUTE = PREFIX + "matrixVariables";
    public static final String BEST_MATCHING_PATTERN_ATTRIBUTE = PREFIX + "bestMatchingPattern";
    public static final String BEST_MATCHING_HANDLER_ATTRIBUTE = PREFIX + "bestMatchingHandler";
}
