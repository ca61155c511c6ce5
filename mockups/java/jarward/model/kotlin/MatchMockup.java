package jarward.model.kotlin;

import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;

/** All that a match gives is a part of the searched text. */
@Mockup(
        value = "kotlin.text.{MatchResult,MatchResult$Destructured,MatchGroup,MatchGroupCollection}",
        rest = Rest.PURE)
public class MatchMockup {}
