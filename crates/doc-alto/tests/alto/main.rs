//! The containers, built here byte by byte.

mod disk;
mod dump;
mod kinds;
