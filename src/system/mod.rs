//! What depends on the operating system, behind functions whose signatures do not.

pub mod memory;

#[cfg(feature = "terminal")]
pub mod abort;
#[cfg(feature = "terminal")]
pub mod files;
#[cfg(feature = "terminal")]
pub mod programs;
#[cfg(feature = "terminal")]
pub mod saving;
#[cfg(feature = "terminal")]
pub mod signals;
#[cfg(feature = "terminal")]
pub mod suspending;
#[cfg(feature = "terminal")]
pub mod terminal;

/// Lets the interface go before this thread, and before those that it starts. Only Linux has a priority
/// for each thread.
pub fn lower_thread_priority() {
    #[cfg(target_os = "linux")]
    {
        thread_local!(static LOWERED: () = _ = rustix::process::nice(5));
        LOWERED.with(|()| {});
    }
}
