//! The bounds that keep the tables small.
//!
//! Each counts something of one variable, method or path. None depends on the size of the program or on the
//! clock, so what is found in one part of a program does not change with the rest.
//!
//! A limit that is hit has one of two outcomes: a [`Bound`] widens, and a [`Cutoff`] gives an assumption.

use crate::outcome::AssumptionKind;

/// Classes that a rule goes through one by one. Past the limit it skips them.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Cutoff {
    /// Those of an object that a library is handed with no type that says which methods it calls.
    Callback,
    /// Those in which a member of an object of any type is looked for.
    Reflected,
    /// The subclasses of an unknown object whose fields a bean copier goes through.
    Copied,
}

/// Something of a template. What lies past the limit is not read, which the report lists as an assumption.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Reading {
    Bytes,
    /// How deep elements, directives or statements are nested, and how deep an expression is.
    Depth,
    /// Its macros, fragments and methods, and the variables in scope in one of those.
    Names,
    /// The values that the code for one of those computes.
    Values,
}

impl Reading {
    /// The error says why the part is not read.
    pub(crate) fn admit(self, count: usize) -> Result<(), String> {
        let (limit, cause) = match self {
            Self::Bytes => (2 << 20, "it has more bytes than"),
            Self::Names => (1_000, "it defines more names than"),
            Self::Values => (200_000, "it computes more values than"),
            Self::Depth => (100, "it is nested more deeply than"),
        };
        if count <= limit { Ok(()) } else { Err(format!("{cause} {limit}")) }
    }
}

impl Cutoff {
    /// The error is what the report must assume.
    pub(crate) fn admit<T>(self, classes: &[T]) -> Result<&[T], AssumptionKind> {
        let limit = match self {
            Self::Callback => 4,
            Self::Copied => 32,
            Self::Reflected => 64,
        };
        if classes.len() <= limit { Ok(classes) } else { Err(AssumptionKind::LimitReached) }
    }
}

/// Something that is counted, and how the analysis widens past its limit.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Bound {
    /// Statements that a method inlines. It then takes only mockups, and calls the rest.
    Inlining,
    /// Statements that a method inlines with its mockups. It then calls those too.
    Work,
    /// How deep methods of the application are inlined, and how deep mockups. Deeper ones are called.
    InlinedDepth,
    MockupDepth,
    /// Walks of a method that guess what its loops change. On the next, every object escapes at every loop.
    Walks,
    /// Comparisons that are known to hold at one point, and reads that a check may hold of. The oldest is then forgotten.
    Facts,
    Reads,
    /// Cases of a switch that each learn their value. With more, none does.
    Cases,
    /// Constant keys and positions of an object that has not escaped. It then forgets which slot has what.
    Slots,
    /// Narrowings of a value that a further guard sees through. Older views keep their tags.
    Views,
    /// Nodes that are looked at to find a value again. It is then taken to be a new one.
    SearchedNodes,
    /// Parts of a concatenation that are spliced into one which uses it. A longer one is a single part.
    SplicedParts,
    /// Bytes of adjacent literals that are read as one. Longer ones are read each by itself.
    JoinedLiteral,
    /// Sets of constant arguments for which a method is walked anew. Further calls take any branch.
    Specialisations,
    /// Nodes of a method that is walked anew for constants.
    SpecialisedNodes,
    /// Nodes of a method that is analysed anew for each class of its receiver.
    SplitNodes,
    /// Nodes of a method that is analysed anew for each context. A larger one has a single instance.
    ClonedNodes,
    /// Targets of a call that get its context.
    ClonedTargets,
    /// Call sites, or classes of receivers, for which a method has an instance each. Further ones share one.
    Contexts,
    /// Targets of a call on an unknown object. With more, its sites share one dispatch.
    Targets,
    /// Constants that a variable keeps apart. It then holds any text.
    Literals,
    /// Likewise, for constants that name a class of the application.
    ClassNames,
    /// Regions in a variable before the next three bounds apply to it.
    LooseRegions,
    /// Regions of one library class in a variable. Further ones join a union.
    RegionsOfClass,
    /// Regions of the application in a variable. Further ones are widened to all objects of an application type.
    ApplicationRegions,
    /// Regions of objects in a variable. With more it is saturated.
    Regions,
    /// Calls through which an access to an application field is followed to the caller's object. It then
    /// goes by regions.
    PortDepth,
    /// Sets of exception classes for which a method's exits are told apart. It then has one exit for all.
    ThrownSets,
    /// Subclasses of an unknown object into whose fields a serialiser is followed. With more, that step is widened.
    Subclasses,
    /// Methods that a library may call on one object. With more, its callers share one fan-out.
    Callbacks,
    /// Calls through which a summary is derived from a dependency's bytecode. Deeper ones pass everything on.
    DerivedDepth,
    /// Fields through which `@Valid` is followed. Below them, all text is input.
    ValidatedDepth,
    /// Elements and texts of a mapper's statement, and how deep they nest. It then ends in a value that may be any.
    StatementParts,
    StatementDepth,
    /// Bytes of a computed constant. A longer one is just text.
    ConstantLength,
    /// Typings of a method for exact argument tags. Further calls share by the input in their arguments.
    ExactTypings,
    /// Shared typings of a method. Further calls all share one.
    SharedTypings,
    /// Times that a tag grows before it forgets the order of its letters.
    Growth,
    /// Times that a tag grows once its raw input is rejected. It then takes the rough tag, which it cannot outgrow.
    SpoiltGrowth,
    /// Access paths that are known to lead to an object or not to. It then forgets the longest.
    Aliases,
    /// Facts of the objects of one call at one statement. Further ones forget all their paths.
    ObjectFacts,
    /// Facts that the search finds on its own way. It then prefers the paths that it found for earlier sinks.
    Patience,
    /// Facts that the search finds after the first source of a sink. Sources that lie further off are not listed.
    ListedFacts,
    /// Steps of a way through a callee. A longer one is shown as the call alone.
    ShownLength,
}

impl Bound {
    pub(crate) const fn limit(self) -> usize {
        match self {
            Self::ClonedTargets | Self::SpoiltGrowth | Self::RegionsOfClass | Self::ThrownSets => 2,
            Self::ValidatedDepth => 3,
            Self::Literals | Self::PortDepth | Self::Callbacks => 4,
            Self::Walks => 5,
            Self::LooseRegions | Self::InlinedDepth | Self::Facts | Self::Reads => 6,
            Self::ExactTypings | Self::ApplicationRegions | Self::DerivedDepth => 8,
            Self::MockupDepth | Self::SplicedParts | Self::Aliases => 12,
            Self::Targets | Self::Contexts | Self::Growth => 16,
            Self::Regions | Self::Specialisations | Self::Slots | Self::Views => 24,
            Self::SharedTypings | Self::SearchedNodes | Self::Subclasses => 32,
            Self::ClonedNodes => 48,
            Self::ClassNames | Self::Cases => 64,
            Self::SplitNodes | Self::ObjectFacts => 96,
            Self::StatementDepth => 160,
            Self::ConstantLength => 256,
            Self::SpecialisedNodes => 400,
            Self::Patience | Self::ListedFacts | Self::ShownLength => 1_000,
            Self::Inlining => 1_500,
            Self::JoinedLiteral => 2_048,
            Self::StatementParts => 10_000,
            Self::Work => 200_000,
        }
    }

    pub(crate) fn allows(self, count: usize) -> bool {
        count <= self.limit()
    }
}
