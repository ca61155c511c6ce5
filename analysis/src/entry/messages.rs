//! The handlers of WebSocket messages: Jakarta's endpoints, and Spring's handlers and STOMP mappings.

use super::binding::{Binder, Validation};
use super::code::{self, Code};
use super::member::Member;
use super::names::Names;
use super::survey::Callbacks;
use super::{EntryPoint, Framework, Survey};

static HANDLERS: Names = Names::new(&[
    "{javax,jakarta}.websocket.On{Message, Open, Close}",
    "org.springframework.messaging.{handler.annotation.MessageMapping, simp.annotation.SubscribeMapping}",
]);
/// The types of parameters that the container supplies. All others come from the client.
static CONTEXT: Names = Names::new(&[
    "{javax,jakarta}.websocket.{Session, EndpointConfig}",
    "java.security.Principal",
    "org.springframework.web.socket.WebSocketSession",
]);
static CALLBACKS: [Callbacks; 2] = [
    Callbacks {
        types: Names::new(&[
            "org.springframework.web.socket.{WebSocketHandler, handler.{Abstract, Text, Binary}WebSocketHandler}",
        ]),
        methods: &["handleMessage", "handleTextMessage", "handleBinaryMessage"],
    },
    Callbacks {
        types: Names::new(&["{javax,jakarta}.websocket.MessageHandler${Whole, Partial}"]),
        methods: &["onMessage"],
    },
];

pub(super) struct Messages;

impl Framework for Messages {
    fn entry_points(&self, survey: &Survey) -> Vec<EntryPoint> {
        let annotated = (survey.inheriting(&HANDLERS).into_iter())
            .flat_map(|class| Member::all(survey, class))
            .filter(|member| HANDLERS.are_among(&member.annotations));
        let overriding = (CALLBACKS.iter().flat_map(|callbacks| survey.callbacks(callbacks)))
            .map(|entry| Member::new(survey, entry.class, entry.method));
        let entry_point = |member: Member| {
            let bind = |code: &mut Code| bind(survey, code, &member);
            member
                .entry_point()
                .with(code::harness(survey.program, member.id, |editor| editor.at_start(bind)))
        };
        annotated.chain(overriding).map(entry_point).collect()
    }
}

fn bind(survey: &Survey, code: &mut Code, member: &Member) {
    let binder = Binder { survey, source: "Messages.received" };
    for parameter in member.parameters.iter().filter(|it| !CONTEXT.covers(survey.program, it.ty.erased)) {
        if let Some(value) = binder.bind(code, &parameter.ty, Validation::default()) {
            code.assign(parameter.value, value);
        }
    }
}
