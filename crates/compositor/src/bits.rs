//! Sets of flags.

/// Declares a set of flags, each by the number of its bit.
macro_rules! bits {
    ($(#[$doc:meta])* $name:ident($word:ty) { $($(#[$flag_doc:meta])* $flag:ident = $bit:expr;)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        pub(crate) struct $name($word);

        #[allow(dead_code, reason = "no set needs every method")]
        impl $name {
            pub(crate) const NONE: Self = Self(0);
            $($(#[$flag_doc])* pub(crate) const $flag: Self = Self(1 << $bit);)*

            pub(crate) const fn all<const N: usize>(flags: [Self; N]) -> Self {
                let (mut bits, mut index) = (0, 0);
                while index < N {
                    bits |= flags[index].0;
                    index += 1;
                }
                Self(bits)
            }

            #[inline]
            pub(crate) const fn has(self, all: Self) -> bool {
                self.0 & all.0 == all.0
            }

            #[inline]
            pub(crate) fn has_any(self, flags: Self) -> bool {
                self.0 & flags.0 != 0
            }

            #[inline]
            pub(crate) fn only(self, flags: Self) -> Self {
                Self(self.0 & flags.0)
            }

            #[inline]
            pub(crate) fn without(self, flags: Self) -> Self {
                Self(self.0 & !flags.0)
            }

            #[inline]
            pub(crate) fn when(self, condition: bool) -> Self {
                Self(self.0 * <$word>::from(condition))
            }

            #[inline]
            pub(crate) fn set(&mut self, flags: Self, on: bool) {
                *self = self.without(flags) | flags.when(on);
            }

            /// Clears the flags, and returns whether any was set.
            #[inline]
            pub(crate) fn take(&mut self, flags: Self) -> bool {
                std::mem::replace(self, self.without(flags)).has_any(flags)
            }
        }

        impl std::ops::BitOr for $name {
            type Output = Self;

            #[inline]
            fn bitor(self, other: Self) -> Self {
                Self(self.0 | other.0)
            }
        }

        impl std::ops::BitOrAssign for $name {
            #[inline]
            fn bitor_assign(&mut self, other: Self) {
                self.0 |= other.0;
            }
        }
    };
}

pub(crate) use bits;
