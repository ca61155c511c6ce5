//! Writes classes with straight code, in hierarchies that javac would refuse.

pub(super) const PUBLIC: u16 = 0x1;
pub(super) const PRIVATE: u16 = 0x2;
pub(super) const PROTECTED: u16 = 0x4;
pub(super) const STATIC: u16 = 0x8;
pub(super) const SUPER: u16 = 0x20;
pub(super) const INTERFACE: u16 = 0x200;
pub(super) const ABSTRACT: u16 = 0x400;

pub(super) mod op {
    pub(crate) const LDC_W: u8 = 0x13;
    pub(crate) const ALOAD_0: u8 = 0x2A;
    pub(crate) const ALOAD_1: u8 = 0x2B;
    pub(crate) const POP: u8 = 0x57;
    pub(crate) const DUP: u8 = 0x59;
    pub(crate) const ARETURN: u8 = 0xB0;
    pub(crate) const RETURN: u8 = 0xB1;
    pub(crate) const GETSTATIC: u8 = 0xB2;
    pub(crate) const PUTSTATIC: u8 = 0xB3;
    pub(crate) const INVOKEVIRTUAL: u8 = 0xB6;
    pub(crate) const INVOKESPECIAL: u8 = 0xB7;
    pub(crate) const INVOKESTATIC: u8 = 0xB8;
    pub(crate) const INVOKEINTERFACE: u8 = 0xB9;
    pub(crate) const NEW: u8 = 0xBB;
    pub(crate) const CHECKCAST: u8 = 0xC0;
}

#[derive(Clone, Copy)]
pub(super) enum Member {
    Field = 9,
    Method = 10,
    InterfaceMethod = 11,
}

fn words(values: &[u16]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_be_bytes()).collect()
}

/// An instruction with an index into the constant pool.
pub(super) fn with(opcode: u8, constant: u16) -> Vec<u8> {
    [vec![opcode], words(&[constant])].concat()
}

#[derive(Default)]
pub(super) struct ClassFile {
    pool: Vec<Vec<u8>>,
    fields: Vec<Vec<u8>>,
    methods: Vec<Vec<u8>>,
}

impl ClassFile {
    fn constant(&mut self, tag: u8, content: &[u8]) -> u16 {
        self.pool.push([&[tag], content].concat());
        self.pool.len() as u16
    }

    fn text(&mut self, text: &str) -> u16 {
        self.constant(1, &[&words(&[text.len() as u16]), text.as_bytes()].concat())
    }

    pub(super) fn class(&mut self, name: &str) -> u16 {
        let name = self.text(name);
        self.constant(7, &words(&[name]))
    }

    pub(super) fn string(&mut self, text: &str) -> u16 {
        let text = self.text(text);
        self.constant(8, &words(&[text]))
    }

    pub(super) fn member(&mut self, kind: Member, class: &str, name: &str, descriptor: &str) -> u16 {
        let pair = words(&[self.text(name), self.text(descriptor)]);
        let parts = words(&[self.class(class), self.constant(12, &pair)]);
        self.constant(kind as u8, &parts)
    }

    pub(super) fn add_field(&mut self, flags: u16, name: &str, descriptor: &str) {
        let field = words(&[flags, self.text(name), self.text(descriptor), 0]);
        self.fields.push(field);
    }

    /// An abstract method leaves its code out.
    pub(super) fn add_method(&mut self, flags: u16, name: &str, descriptor: &str, code: &[u8]) {
        let has_code = flags & ABSTRACT == 0;
        let mut method = words(&[flags, self.text(name), self.text(descriptor), has_code.into()]);
        if has_code {
            let length = code.len() as u16;
            method.extend(words(&[self.text("Code"), 0, length + 12, 4, 2, 0, length]));
            method.extend([code, &[0; 4]].concat());
        }
        self.methods.push(method);
    }

    pub(super) fn finish(mut self, flags: u16, name: &str, superclass: &str, interfaces: &[&str]) -> Vec<u8> {
        let mut head = vec![flags, self.class(name), self.class(superclass), interfaces.len() as u16];
        head.extend(interfaces.iter().map(|name| self.class(name)));
        let table =
            |items: &[Vec<u8>], extra| [words(&[items.len() as u16 + extra]), items.concat()].concat();
        let parts = [table(&self.pool, 1), words(&head), table(&self.fields, 0), table(&self.methods, 0)];
        [words(&[0xCAFE, 0xBABE, 0, 55]), parts.concat(), words(&[0])].concat()
    }
}
