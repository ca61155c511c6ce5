//! What is known of the outside world.
