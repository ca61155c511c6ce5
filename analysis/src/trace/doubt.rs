//! The price of each step that a run may be unable to take.

pub(super) type Doubt = u8;

/// A path ends where its steps cost more than this.
pub(super) const MOST: Doubt = 6;

/// To start at a source that few guidelines count as input, such as the name of an archive's entry.
pub(super) const NARROW_SOURCE: Doubt = 3;
/// From a write of a field to a read of it, perhaps in another object.
pub(super) const FIELD_BY_NAME: Doubt = 1;
/// Into a static array or collection, under no constant key. Most are caches or constants.
pub(super) const STATIC_TABLE: Doubt = 4;
/// Into or out of a slot whose key a caller chooses, as in `setProperty(key, value)`.
pub(super) const KEY_OF_A_CALLER: Doubt = 4;
/// Through a library method with no model: from its receiver, or if it has none, from an argument.
pub(super) const UNMODELLED: Doubt = 1;
/// From an argument of such a method to its receiver, or to the text or the receiver that it returns.
pub(super) const UNMODELLED_ARGUMENT: Doubt = 3;
/// From an argument to another object that it returns, which the argument is more likely to name than to fill.
pub(super) const LOOKUP: Doubt = 5;
/// Back from a result into one of several callees, to find the object that it returned.
pub(super) const ALIAS_IN_A_CALLEE: Doubt = 2;
/// From a character to a number that is computed from it.
pub(super) const ARITHMETIC: Doubt = 2;
/// Into an object that is followed with all its users, or into one that is already nested.
pub(super) const NESTING: Doubt = 1;
/// Into an exception, which is often thrown only for other values.
pub(super) const THROWN: Doubt = 2;

/// Into or out of one of the targets of a call.
pub(super) fn of_dispatch(targets: usize) -> Doubt {
    match targets {
        ..=2 => 0,
        3..=12 => 1,
        _ => 2,
    }
}
