//! The techniques that are one file each, and the properties that span several techniques.
