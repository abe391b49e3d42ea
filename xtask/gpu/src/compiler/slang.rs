//! HLSL through the C interface of Slang's shared library.

use std::ffi::{CStr, CString, c_char, c_int, c_void};
use std::mem::ManuallyDrop;
use std::path::Path;
use std::ptr;
use std::sync::{Mutex, PoisonError};

use anyhow::{Result, ensure};
use libloading::Library;

use crate::Stage;

/// `SLANG_SOURCE_LANGUAGE_HLSL` in `slang.h`.
const HLSL: c_int = 2;

type Handle = *mut c_void;
type Text = *const c_char;

struct Session(Handle);

// SAFETY: a session may be used from any thread, by one at a time.
unsafe impl Send for Session {}

pub(crate) struct Slang {
    /// Never unloaded, since it leaves thread-local destructors behind.
    library: ManuallyDrop<Library>,
    session: Mutex<Session>,
}

/// Calls a function of the library by name, with the given C signature.
macro_rules! call {
    ($library:expr, $name:ident($($argument:expr => $type:ty),*) -> $result:ty) => {
        $library.get::<unsafe extern "C" fn($($type),*) -> $result>(stringify!($name).as_bytes())?(
            $($argument),*
        )
    };
}

impl Slang {
    pub(crate) fn load(path: &Path) -> Result<Self> {
        // SAFETY: the file is Slang's library.
        let library = ManuallyDrop::new(unsafe { Library::new(path) }?);
        // SAFETY: the signature is that of `slang-deprecated.h`, and the argument is ignored.
        let session = unsafe { call!(library, spCreateSession(ptr::null() => Text) -> Handle) };
        ensure!(!session.is_null(), "it created no session");
        Ok(Self { library, session: Mutex::new(Session(session)) })
    }

    pub(crate) fn check(&self, stage: Stage, source: &str) -> Result<()> {
        // The values of `SlangStage` in `slang.h`.
        let stage = match stage {
            Stage::Vertex => 1,
            Stage::Fragment => 5,
            Stage::Compute => 6,
        };
        let source = CString::new(source)?;
        // SPIR-V would need a second library.
        let options = [c"-target", c"hlsl"].map(CStr::as_ptr);
        let library = &self.library;
        let session = self.session.lock().unwrap_or_else(PoisonError::into_inner);
        // SAFETY: the signatures are those of `slang-deprecated.h`, the lock is held, the strings
        // outlive the request, and the message is copied before the request is destroyed.
        let (status, message) = unsafe {
            let request = call!(library, spCreateCompileRequest(session.0 => Handle) -> Handle);
            let mut status = call!(library, spProcessCommandLineArguments(
                request => Handle, options.as_ptr() => *const Text, options.len() as c_int => c_int
            ) -> i32);
            let unit = call!(library, spAddTranslationUnit(
                request => Handle, HLSL => c_int, c"shader".as_ptr() => Text
            ) -> c_int);
            call!(library, spAddTranslationUnitSourceString(
                request => Handle, unit => c_int,
                c"shader.hlsl".as_ptr() => Text, source.as_ptr() => Text
            ) -> ());
            call!(library, spAddEntryPoint(
                request => Handle, unit => c_int, c"main".as_ptr() => Text, stage => u32
            ) -> c_int);
            if status >= 0 {
                status = call!(library, spCompile(request => Handle) -> i32);
            }
            let message = call!(library, spGetDiagnosticOutput(request => Handle) -> Text);
            let message = if message.is_null() { c"" } else { CStr::from_ptr(message) };
            let message = message.to_string_lossy().trim().to_owned();
            call!(library, spDestroyCompileRequest(request => Handle) -> ());
            (status, message)
        };
        ensure!(message.is_empty(), "{message}");
        ensure!(status >= 0, "status {status:#x}");
        Ok(())
    }
}

impl Drop for Slang {
    fn drop(&mut self) {
        let session = self.session.get_mut().unwrap_or_else(PoisonError::into_inner);
        // SAFETY: the signature is that of `slang-deprecated.h`, and no request is left.
        unsafe {
            if let Ok(destroy) =
                self.library.get::<unsafe extern "C" fn(Handle)>(b"spDestroySession")
            {
                destroy(session.0);
            }
        }
    }
}
