//! The walker of statements. It leaves nodes to the [`Drafts`], objects to the [`Heap`] and branches to the [`Guards`].

use jarward_ir::{Line, MethodRef, Operand, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};

use super::branches::Guards;
use super::drafts::{Drafts, Kind};
use super::frame::Frame;
use super::graph::{Dispatch, NodeId, Op, Site, SiteId};
use super::objects::{Heap, History};
use super::state::{Place, State};
use crate::db::Db;
use crate::program::Program;

/// What earlier walks learned about objects in loops. An object goes by its [`Builder::position`].
#[derive(Default)]
pub(super) struct Guesses {
    pub(super) varying: FxHashSet<(u64, Place)>,
    /// Objects that escape within a loop, with the position of that loop's header.
    pub(super) escaping: FxHashSet<(u64, u64)>,
    /// For the loops of which it is known, whether each round checks the element that it is at.
    pub(super) checking: FxHashMap<u64, bool>,
    /// Loops that may change something which was checked before them.
    pub(super) forgetful: FxHashSet<u64>,
    pub(super) all_escape: bool,
}

pub(super) struct Builder<'db> {
    pub(super) db: &'db dyn Db,
    pub(super) program: &'db Program,
    pub(super) state: State,
    pub(super) frames: Vec<Frame<'db>>,
    pub(super) drafts: Drafts<'db>,
    history: History,
    /// Identifies the current statement, from one walk to the next.
    pub(super) position: u64,
    /// The call that the innermost application frame is at.
    pub(super) shown: Option<MethodRef>,
    /// How many statements of inlined methods were walked.
    pub(super) work: usize,
    pub(super) guesses: Guesses,
    pub(super) guessed_wrong: bool,
}

impl<'db> Builder<'db> {
    pub(super) fn new(db: &'db dyn Db, guesses: Guesses) -> Self {
        Self {
            db,
            program: db.program(),
            state: State::default(),
            frames: Vec::new(),
            drafts: Drafts::new(db.program()),
            history: History::default(),
            position: 0,
            shown: None,
            work: 0,
            guesses,
            guessed_wrong: false,
        }
    }

    pub(super) fn heap(&mut self) -> Heap<'_, 'db> {
        let Self { drafts, state, history, frames, position, .. } = self;
        Heap { drafts, state, history, frames, position: *position }
    }

    pub(super) fn guards(&mut self) -> Guards<'_, 'db> {
        Guards { drafts: &mut self.drafts, state: &mut self.state }
    }

    pub(super) fn frame(&self) -> &Frame<'db> {
        self.frames.last().expect("statements are walked in a frame")
    }

    pub(super) fn in_mockup(&self) -> bool {
        self.frames.last().is_none_or(|frame| frame.is_mockup)
    }

    pub(super) fn move_to_line(&mut self, line: Line) {
        let &Frame { method, caller, is_mockup, .. } = self.frame();
        let site = Site { method, line, caller };
        if !is_mockup && self.drafts.site.is_none_or(|current| self.drafts.sites[current.index()] != site) {
            self.drafts.site = Some(SiteId::new(self.drafts.sites.len()));
            self.drafts.sites.push(site);
        }
    }

    /// Emits a node that happens at this point of the run.
    pub(super) fn emit_step(&mut self, op: Op, operands: &[NodeId], kind: Kind) -> NodeId {
        let node = self.drafts.emit(op, operands, kind);
        let step = self.drafts.new_step(Some(node));
        self.drafts.edges.push((self.state.step, step));
        self.state.step = step;
        node
    }

    pub(super) fn value(&mut self, operand: Operand) -> NodeId {
        match operand {
            Operand::Reg(register) => self.state.registers[self.frame().base + register.0 as usize],
            Operand::Int(value) => self.drafts.int(value),
            Operand::Null => NodeId::NULL,
        }
    }

    /// Notes that the class's static initialiser runs.
    pub(super) fn initialise(&mut self, class: Symbol) {
        self.heap().before_initialising(class);
        if let Some(class) = self
            .program
            .classes
            .code_class(class)
            .filter(|class| self.drafts.initialises.last() != Some(class))
        {
            self.drafts.initialises.push(class);
        }
        if self.program.builtins.minds_order() && !self.in_mockup() {
            self.may_run_initialisers(class);
        }
    }

    /// Their events belong to whichever run is the first to use the class.
    fn may_run_initialisers(&mut self, class: Symbol) {
        let (program, own) = (self.program, self.program.classes.owner(self.frame().method).name);
        let initialisers =
            program.classes.application_class(class).map(|it| program.hierarchy.initialisers(it));
        for method in initialisers.into_iter().flatten().rev().map(|it| program.classes.method_ref(it)) {
            let has_run = !program.hierarchy.ancestry(method.class).is_interface
                && program.hierarchy.is_subtype(own, method.class);
            if !has_run && method.class != own && program.classes.is_application(method.class) {
                let before = self.state.step;
                self.emit_call(method, Dispatch::Static, None, &[]);
                let after = self.drafts.new_step(None);
                self.drafts.edges.extend([(before, after), (self.state.step, after)]);
                self.state.step = after;
            }
        }
    }
}
