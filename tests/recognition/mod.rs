//! Deciding what a file is: facts come before guesses, and each file keeps its own settings.

mod evidence;
mod names;
mod own_parser;
mod settings;
