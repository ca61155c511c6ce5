//! Follows input forwards from its sources, one value at a time.
//!
//! Coarse types prove what they can, but mix so many objects that most sinks which they cannot clear never
//! see input. This search picks out those that do. It follows a text inside the objects that hold it (access
//! paths, with aliases found backwards from each write, after Arzt et al., PLDI 2014), matches returns with
//! calls, and applies the typing rules to the text's own tag.
//!
//! It proves nothing: a sink that it does not reach stays unproven. So it may give up on a path, and does so
//! once the path has taken too many steps that may be wrong. Those are priced in [`doubt`].

mod arrivals;
mod calls;
mod doubt;
mod frames;
mod index;
mod keys;
mod payload;
mod search;
mod text;
mod values;

pub(crate) use self::arrivals::Arrivals;
use self::search::Search;
use crate::db::Database;
use crate::effects::Reach;

/// The sinks at which input arrives.
pub(crate) fn follow_input(db: &Database, reach: &Reach) -> Arrivals {
    let index = index::Index::new(db, reach);
    let mut search = Search::new(db, reach, &index);
    search.run();
    Arrivals::new(search)
}
