//! Bytecode that today's javac does not write, valid and not.

use insta::assert_snapshot;
use jarward_frontend::lower_class;

use crate::assembler::op::*;
use crate::assembler::{Assembler, words};

fn outcome(class: &mut Assembler) -> String {
    match lower_class(&class.finish("A")) {
        Ok(classes) => classes[0].methods[0].to_string(),
        Err(error) => error.to_string(),
    }
}

fn lowered(code: &[&[u8]], handlers: &[[u16; 3]]) -> String {
    outcome(Assembler::default().method("run", &code.concat(), handlers))
}

#[test]
fn a_subroutine_is_copied_for_each_call() {
    // Local 3 is assigned before the second call only, and read after it.
    let main: &[u8] = &[JSR, 0, 13, BIPUSH, 7, ISTORE, 3, JSR, 0, 6, ILOAD, 3, IRETURN];
    assert_snapshot!(lowered(&[main, &[ASTORE, 4, IINC, 0, 1, RET, 4]], &[]));
}

#[test]
fn ret_can_leave_two_subroutines_at_once() {
    let (outer, inner): (&[u8], &[u8]) = (&[ASTORE, 3, JSR, 0, 6, BIPUSH, 2, IRETURN], &[ASTORE, 4, RET, 3]);
    let text = lowered(&[&[JSR, 0, 6, BIPUSH, 1, IRETURN], outer, inner], &[]);
    assert!(text.contains("return 1") && !text.contains("return 2"), "{text}");
}

#[test]
fn a_subroutine_that_is_left_by_a_jump_can_be_called_again() {
    // The subroutine either returns or jumps back to its own call.
    let subroutine: &[u8] = &[ASTORE, 3, ILOAD, 0, IFLT, 0xFF, 0xF6, RET, 3];
    let text = lowered(&[&[JSR, 0, 6, BIPUSH, 1, IRETURN], subroutine], &[]);
    assert_eq!(text.matches("if r0 < 0").count(), 1, "{text}");
}

#[test]
fn a_handler_around_subroutines_is_not_copied() {
    let main: &[u8] = &[JSR, 0, 9, JSR, 0, 6, BIPUSH, 1, IRETURN];
    let text = lowered(&[main, &[ASTORE, 3, RET, 3], &[ATHROW]], &[[0, 13, 13]]);
    assert_eq!(text.matches("caught").count(), 1, "{text}");
}

#[test]
fn a_handler_that_control_also_falls_into_gets_a_block_of_its_own() {
    assert_snapshot!(lowered(&[&[ACONST_NULL], &[ASTORE, 3, ALOAD, 3, ATHROW]], &[[0, 1, 1]]));
}

#[test]
fn wide_instructions_and_high_slots_take_few_registers() {
    let code: [&[u8]; 4] = [
        &[ILOAD, 2, WIDE, ISTORE, 3, 0],
        &[WIDE, IINC, 3, 0, 1, 0],
        &[GOTO_W, 0, 0, 0, 5],
        &[WIDE, ILOAD, 3, 0, IRETURN],
    ];
    assert_snapshot!(lowered(&code, &[]));
}

#[test]
fn dynamic_constants_and_foreign_bootstraps() {
    let mut class = Assembler::default();
    let switch = class.static_handle("java/lang/runtime/SwitchBootstraps", "typeSwitch");
    let foreign = class.static_handle("script/Linker", "link");
    let label = class.member(17, 1, "label", "Ljava/lang/Enum;");
    let pick = class.member(18, 0, "typeSwitch", "(Ljava/lang/Object;I)I");
    let call = class.member(18, 1, "twice", "(I)I");
    let code = [
        &[LDC, label as u8, ILOAD, 0][..],
        &[INVOKEDYNAMIC, 0, pick as u8, 0, 0],
        &[INVOKEDYNAMIC, 0, call as u8, 0, 0, IRETURN],
    ];
    class.class_attribute("BootstrapMethods", &words(&[2, switch, 1, label, foreign, 0]));
    assert_snapshot!(outcome(class.method("run", &code.concat(), &[])));
}

#[test]
fn invalid_code_is_refused_with_its_cause() {
    let huge = words(&[0x7FFF, 0xFFF0]);
    let cases: [(&[&[u8]], &str); 10] = [
        (&[], "its code is empty"),
        (&[&[IRETURN]], "the operand stack runs empty"),
        (&[&[BIPUSH, 1]], "control runs off its end"),
        (&[&[ILOAD, 3, IRETURN]], "r3 may be read before it is assigned"),
        (&[&[BIPUSH, 1, GOTO, 0xFF, 0xFE]], "paths meet with different operand stacks"),
        (&[&[RET, 0]], "`ret` outside a subroutine"),
        (&[&[BREAKPOINT]], "malformed"),
        (&[&[ILOAD, 0, TABLESWITCH, 0], &[0; 8], &huge], "malformed"),
        (&[&[ILOAD, 0, LOOKUPSWITCH, 0], &[0; 4], &huge], "malformed"),
        (&[&[ILOAD, 0, GOTO_W, 0x7F, 0xFF, 0xFF, 0xFF]], "malformed"),
    ];
    for (code, cause) in cases {
        let text = lowered(code, &[]);
        assert!(text.starts_with("method run(III)I: ") && text.ends_with(cause), "{text}");
    }
}

#[test]
fn subroutines_that_multiply_are_refused() {
    // Each level calls the next twice, so the last would have 2^40 copies.
    let level = |slot| [ASTORE, slot, JSR, 0, 8, JSR, 0, 5, RET, slot];
    let levels: Vec<u8> = (3..43).flat_map(level).collect();
    let text = lowered(&[&[JSR, 0, 6, BIPUSH, 1, IRETURN], &levels, &[ASTORE, 50, RET, 50]], &[]);
    assert!(text.ends_with("too intricate"), "{text}");
}

#[test]
fn nesting_that_would_overflow_the_stack_is_refused() {
    let mut class = Assembler::default();
    let head = words(&[1, class.text("LA;"), 1, class.text("value")]);
    class.class_attribute("RuntimeVisibleAnnotations", &[head, b"[\0\x01".repeat(200_000)].concat());
    assert_eq!(outcome(&mut class), "annotations nest more than 64 deep");

    let mut class = Assembler::default();
    for index in 0..60_000 {
        class.constant(7, &words(&[index]));
    }
    assert_eq!(outcome(&mut class), "constant 1 refers to the wrong kind of constant");
}

#[test]
fn names_are_printed_without_control_characters() {
    let text = outcome(Assembler::default().method("a\u{1b}\nb", &[ILOAD, 0, IRETURN], &[]));
    assert!(text.starts_with(r"  static int a\u{1b}\nb("), "{text}");
}

#[test]
fn overlong_characters_load_only_where_the_jvm_allows_them() {
    let mut class = Assembler::default();
    let overlong = class.constant(1, &[0, 7, 0xC1, 0x81, 0xE0, 0x90, 0xB6, 0xC0, 0x80]);
    let string = class.constant(8, &words(&[overlong]));
    let mut bytes = class.method("run", &[LDC, string as u8, POP, ILOAD, 0, IRETURN], &[]).finish("A");
    assert!(lower_class(&bytes).is_err());
    bytes[7] = 47;
    let text = lower_class(&bytes).unwrap()[0].to_string();
    assert!(text.contains(r#""Aж\0""#), "{text}");
}
