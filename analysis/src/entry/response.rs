//! What becomes of the value that a handler returns, and of the exception that it throws.

use jarward_ir::{Expr, Handler, Operand, Symbol, Terminator, Type};

use super::EntryPoint;
use super::code::{self, Code};
use super::member::Member;
use super::names::Names;
use super::signature::Generic;
use crate::program::{Program, object, string};

/// Results that hold the real one, and the mockup methods that take it out.
static WRAPPERS: [(Names, &str); 7] = [
    (
        Names::new(&["reactor.core.publisher.{Mono, Flux}", "org.reactivestreams.Publisher"]),
        "Results.published",
    ),
    (Names::new(&["java.util.concurrent.{Future, CompletionStage}"]), "Results.completed"),
    (
        Names::new(&[
            "java.util.concurrent.Callable",
            "org.springframework.web.context.request.async.WebAsyncTask",
        ]),
        "Results.called",
    ),
    (Names::new(&["java.util.Optional"]), "Results.present"),
    (Names::new(&["org.springframework.web.context.request.async.DeferredResult"]), "Results.deferred"),
    (
        Names::new(&["org.springframework.web.servlet.mvc.method.annotation.StreamingResponseBody"]),
        "Results.streamed",
    ),
    (Names::new(&["{javax,jakarta}.ws.rs.core.StreamingOutput"]), "Results.written"),
];

/// Types that are sent as they are. Any other is converted to JSON or XML, and is no page.
static VERBATIM: Names = Names::new(&["java.lang.CharSequence", "[B", "java.io.{InputStream, Reader}"]);
/// The same, for a body that is declared as any object or resource.
static BYTES: Names = Names::new(&[
    "[B",
    "java.io.InputStream",
    "org.springframework.core.io.{ByteArray, InputStream}Resource",
]);
static RESOURCES: Names = Names::new(&["org.springframework.core.io.{, ByteArray, InputStream}Resource"]);
static STREAMED: Names = Names::new(&["{javax,jakarta}.ws.rs.core.StreamingOutput"]);

/// How one framework answers with the results of one handler.
pub(super) struct Responder {
    /// The classes of results that bring their own content type.
    pub(super) entities: &'static Names,
    /// The mockup method that sends a body. Reports name it as the sink.
    pub(super) body: &'static str,
    /// The one that takes any other text, if that names a view.
    pub(super) view: Option<&'static str>,
    /// The content types that the handler declares.
    pub(super) produces: Vec<Symbol>,
}

impl Responder {
    pub(super) fn respond(&self, code: &mut Code, value: Operand, ty: &Generic) {
        let declared: Vec<_> = self.produces.iter().map(|name| code.text(name)).collect();
        let declared = code.any_of(declared);
        let (value, ty) = unwrap(code, value, ty.clone());
        if self.entities.covers(code.program, ty.erased) {
            return self.send_entity(code, value, ty.element(), declared);
        }
        match (self.view, text_of(code, value, &ty)) {
            (_, None) => {}
            (Some(view), Some(text)) => _ = code.model(view, &[text]),
            (None, Some(text)) => self.send(code, text, declared),
        }
        if ty.class() == Some(object()) {
            let entities: Vec<_> =
                self.entities.classes().iter().map(|&class| code.select(value, class)).collect();
            if let Some(entity) = code.any_of(entities) {
                self.send_entity(code, entity, Generic::any(), declared);
            }
        }
    }

    fn send_entity(&self, code: &mut Code, entity: Operand, ty: Generic, declared: Option<Operand>) {
        let content_type = code.model("Results.typeOf", &[&[entity], declared.as_slice()].concat());
        let body = code.model("Results.bodyOf", &[entity]);
        let (body, ty) = unwrap(code, body, ty);
        if let Some(text) = text_of(code, body, &ty) {
            self.send(code, text, Some(content_type));
        }
    }

    fn send(&self, code: &mut Code, text: Operand, content_type: Option<Operand>) {
        code.model(self.body, &[&[text], content_type.as_slice()].concat());
    }
}

fn unwrap(code: &mut Code, mut value: Operand, mut ty: Generic) -> (Operand, Generic) {
    while let Some((_, take)) = WRAPPERS.iter().find(|(types, _)| types.covers(code.program, ty.erased)) {
        (value, ty) = (code.model(take, &[value]), ty.element());
    }
    (value, ty)
}

fn text_of(code: &mut Code, value: Operand, ty: &Generic) -> Option<Operand> {
    if ty.class() == Some(object()) || RESOURCES.covers(code.program, ty.erased) {
        let mut texts: Vec<_> =
            [string()].iter().chain(BYTES.classes()).map(|&class| code.select(value, class)).collect();
        let is_written = |class: &&Symbol| !code.program.hierarchy.below(**class).is_empty();
        for &class in STREAMED.classes().iter().filter(is_written).collect::<Vec<_>>() {
            let writer = code.select(value, class);
            texts.push(code.model("Results.written", &[writer]));
        }
        return code.any_of(texts);
    }
    VERBATIM.covers(code.program, ty.erased).then_some(value)
}

/// A second call of a handler, which keeps what it throws for [`bind_failure`]. The handler's own run
/// must not catch it, or it would never be seen to end by an exception.
pub(super) fn catcher(program: &Program, handler: &Member, bind: impl FnOnce(&mut Code)) -> EntryPoint {
    let arguments: Vec<_> = handler.parameters.iter().map(|parameter| parameter.value).collect();
    let body = code::harness(program, handler.id, |editor| {
        let line = editor.first_line();
        let catch = editor.block(line, |code| {
            let exception = code.emit(Expr::Caught);
            code.model("Results.fail", &[exception]);
            Terminator::Return(None)
        });
        let mut call = editor.block(line, |code| {
            code.invoke(handler.id, handler.receiver, &arguments);
            Terminator::Return(None)
        });
        call.handlers = [Handler { class: None, target: editor.push(catch) }].into();
        let call = editor.push(call);
        editor.start_with(|code, _| {
            bind(code);
            Terminator::Goto(call)
        });
    });
    handler.entry_point().with(body).supporting()
}

/// Lets the parameter of an exception handler also be whatever handlers throw of these classes.
pub(super) fn bind_failure(code: &mut Code, parameter: Operand, classes: &[Symbol]) {
    let thrown = code.model("Results.failure", &[]);
    let caught: Vec<_> = classes.iter().map(|&class| code.cast(thrown, Type::Ref(class))).collect();
    if let Some(value) = code.any_of([parameter].into_iter().chain(caught)) {
        code.assign(parameter, value);
    }
}
