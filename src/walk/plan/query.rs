//! What one call asks for. The binding builds it, and `compile` turns it into a plan.

use std::ops::Deref;

use crate::options::{FindOptions, Follow};
use crate::path::Style;
use crate::pattern::Syntax;

#[derive(Clone)]
pub struct Query {
    /// Absolute and normalised, with a trailing slash.
    pub cwd: Vec<u8>,
    pub patterns: Vec<String>,
    pub options: FindOptions,
    pub style: Style,
}

impl Query {
    pub fn syntax(&self) -> Syntax {
        Syntax {
            braces: self.brace_expansion,
            extglob: self.extglob,
            globstar: self.globstar,
            case_insensitive: !self.case_sensitive_match,
            base_name: self.base_name_match,
            style: self.style,
        }
    }

    pub fn follows_symlinks(&self) -> bool {
        self.follow_symbolic_links != Follow::False
    }

    pub fn has_rules(&self) -> bool {
        self.gitignore || !self.ignore_files.is_empty()
    }

    pub fn takes_only_files(&self) -> bool {
        self.only_files && !self.only_directories
    }
}

impl Deref for Query {
    type Target = FindOptions;

    fn deref(&self) -> &FindOptions {
        &self.options
    }
}
