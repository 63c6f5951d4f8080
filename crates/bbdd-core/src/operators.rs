//! `!`, `&`, `|` and `^` on functions, references to them, and results.

use std::ops::{BitAnd, BitOr, BitXor, Not};

use crate::{Error, Function};

impl Not for Function {
    type Output = Self;

    fn not(mut self) -> Self {
        self.handle.complemented ^= true;
        self
    }
}

impl Not for &Function {
    type Output = Function;

    fn not(self) -> Function {
        !self.clone()
    }
}

type Outcome = Result<Function, Error>;

macro_rules! operator {
    ($name:ident, $method:ident, $operation:ident) => {
        operator!($name, $method, |f: &Function, g: &Function| {
            f.manager.apply([f, g], |store, [f, g]| store.$operation(f, g))
        });
        operator!($name, $method, |f: &Function, g: Function| f.$method(&g));
        operator!($name, $method, |f: &Function, g: Outcome| f.$method(&g?));
        operator!($name, $method, |f: Function, g: &Function| (&f).$method(g));
        operator!($name, $method, |f: Function, g: Function| (&f).$method(&g));
        operator!($name, $method, |f: Function, g: Outcome| (&f).$method(&g?));
        operator!($name, $method, |f: Outcome, g: &Function| f?.$method(g));
        operator!($name, $method, |f: Outcome, g: Function| f?.$method(g));
    };
    ($name:ident, $method:ident, |$f:ident: $left:ty, $g:ident: $right:ty| $body:expr) => {
        impl $name<$right> for $left {
            type Output = Outcome;

            fn $method(self, $g: $right) -> Outcome {
                let $f = self;
                $body
            }
        }
    };
}

operator!(BitAnd, bitand, and);
operator!(BitOr, bitor, or);
operator!(BitXor, bitxor, xor);
