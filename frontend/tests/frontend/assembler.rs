//! Writes class files that javac will not.

pub(crate) mod op {
    pub(crate) const ACONST_NULL: u8 = 0x01;
    pub(crate) const BIPUSH: u8 = 0x10;
    pub(crate) const LDC: u8 = 0x12;
    pub(crate) const ILOAD: u8 = 0x15;
    pub(crate) const ALOAD: u8 = 0x19;
    pub(crate) const ISTORE: u8 = 0x36;
    pub(crate) const ASTORE: u8 = 0x3A;
    pub(crate) const POP: u8 = 0x57;
    pub(crate) const DUP: u8 = 0x59;
    pub(crate) const SWAP: u8 = 0x5F;
    pub(crate) const ISUB: u8 = 0x64;
    pub(crate) const IINC: u8 = 0x84;
    pub(crate) const IFLT: u8 = 0x9B;
    pub(crate) const GOTO: u8 = 0xA7;
    pub(crate) const JSR: u8 = 0xA8;
    pub(crate) const RET: u8 = 0xA9;
    pub(crate) const TABLESWITCH: u8 = 0xAA;
    pub(crate) const LOOKUPSWITCH: u8 = 0xAB;
    pub(crate) const IRETURN: u8 = 0xAC;
    pub(crate) const INVOKEDYNAMIC: u8 = 0xBA;
    pub(crate) const ATHROW: u8 = 0xBF;
    pub(crate) const WIDE: u8 = 0xC4;
    pub(crate) const GOTO_W: u8 = 0xC8;
    pub(crate) const BREAKPOINT: u8 = 0xCA;
}

pub(crate) fn words(values: &[u16]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_be_bytes()).collect()
}

#[derive(Default)]
pub(crate) struct Assembler {
    pool: Vec<Vec<u8>>,
    methods: Vec<Vec<u8>>,
    attributes: Vec<Vec<u8>>,
}

impl Assembler {
    pub(crate) fn constant(&mut self, tag: u8, content: &[u8]) -> u16 {
        self.pool.push([&[tag], content].concat());
        self.pool.len() as u16
    }

    pub(crate) fn text(&mut self, text: &str) -> u16 {
        self.constant(1, &[&words(&[text.len() as u16]), text.as_bytes()].concat())
    }

    fn class(&mut self, name: &str) -> u16 {
        let name = self.text(name);
        self.constant(7, &words(&[name]))
    }

    /// A constant that ends in a name and a type: a member reference, or a dynamic constant or call site.
    pub(crate) fn member(&mut self, tag: u8, owner: u16, name: &str, descriptor: &str) -> u16 {
        let pair = words(&[self.text(name), self.text(descriptor)]);
        let pair = self.constant(12, &pair);
        self.constant(tag, &words(&[owner, pair]))
    }

    pub(crate) fn static_handle(&mut self, class: &str, name: &str) -> u16 {
        let class = self.class(class);
        let method = self.member(10, class, name, "()V");
        self.constant(15, &[&[6], &words(&[method])[..]].concat())
    }

    fn attribute(&mut self, name: &str, content: &[u8]) -> Vec<u8> {
        [&words(&[self.text(name)])[..], &(content.len() as u32).to_be_bytes(), content].concat()
    }

    pub(crate) fn class_attribute(&mut self, name: &str, content: &[u8]) -> &mut Self {
        let attribute = self.attribute(name, content);
        self.attributes.push(attribute);
        self
    }

    /// Adds `static int name(int, int, int)`. A handler is its start, end and target, and catches everything.
    pub(crate) fn method(&mut self, name: &str, code: &[u8], handlers: &[[u16; 3]]) -> &mut Self {
        let mut content = [&words(&[999, 999])[..], &(code.len() as u32).to_be_bytes(), code].concat();
        content.extend(words(&[handlers.len() as u16]));
        content.extend(handlers.iter().flat_map(|&[start, end, target]| words(&[start, end, target, 0])));
        content.extend([0, 0]);
        let head = words(&[0x0008, self.text(name), self.text("(III)I"), 1]);
        let code = self.attribute("Code", &content);
        self.methods.push([head, code].concat());
        self
    }

    pub(crate) fn finish(&mut self, name: &str) -> Vec<u8> {
        let head = words(&[0x0021, self.class(name), self.class("java/lang/Object"), 0, 0]);
        let table =
            |items: &[Vec<u8>], extra| [words(&[items.len() as u16 + extra]), items.concat()].concat();
        let start = words(&[0xCAFE, 0xBABE, 0, 55]);
        [start, table(&self.pool, 1), head, table(&self.methods, 0), table(&self.attributes, 0)].concat()
    }
}

/// A class whose method `run` returns `value`.
pub(crate) fn class_returning(name: &str, value: u8) -> Vec<u8> {
    Assembler::default().method("run", &[op::BIPUSH, value, op::IRETURN], &[]).finish(name)
}
