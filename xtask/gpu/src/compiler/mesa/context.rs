//! OpenGL contexts on llvmpipe, with no window or surface.

use std::ffi::{CStr, c_char, c_void};
use std::path::Path;
use std::sync::OnceLock;
use std::{mem, ptr};

use anyhow::{Context as _, Result, anyhow};
use khronos_egl as egl;

use crate::GlslProfile;

const PLATFORM_DEVICE: egl::Enum = 0x313F;

type QueryDevices = unsafe extern "system" fn(i32, *mut *mut c_void, *mut i32) -> egl::Boolean;
type QueryDeviceString = unsafe extern "system" fn(*mut c_void, i32) -> *const c_char;
type ProgramParameter = unsafe extern "system" fn(u32, u32, i32);

pub(super) struct Display {
    egl: egl::DynamicInstance<egl::EGL1_5>,
    handle: egl::Display,
}

// SAFETY: EGL lets any thread use a display.
unsafe impl Send for Display {}
// SAFETY: EGL locks a display in each call.
unsafe impl Sync for Display {}

impl Display {
    /// Never closed, because EGL gives the whole process the same display.
    pub(super) fn shared(library: &Path) -> Result<&'static Self> {
        static DISPLAY: OnceLock<Result<Display>> = OnceLock::new();
        let display = DISPLAY.get_or_init(|| Self::open(library));
        display.as_ref().map_err(|error| anyhow!("cannot open llvmpipe: {error:#}"))
    }

    fn open(library: &Path) -> Result<Self> {
        // SAFETY: the file is the system's EGL library.
        let egl =
            unsafe { egl::DynamicInstance::<egl::EGL1_5>::load_required_from_filename(library) }
                .map_err(|error| anyhow!("{error}"))?;
        let device = software_device(&egl)?;
        // SAFETY: this platform takes a device.
        let handle =
            unsafe { egl.get_platform_display(PLATFORM_DEVICE, device, &[egl::ATTRIB_NONE]) }?;
        egl.initialize(handle)?;
        Ok(Self { egl, handle })
    }
}

/// The default display would be the GPU's, on a machine that has one.
fn software_device(egl: &egl::DynamicInstance<egl::EGL1_5>) -> Result<*mut c_void> {
    let function = |name| egl.get_proc_address(name).with_context(|| format!("EGL has no {name}"));
    let (list, describe) = (function("eglQueryDevicesEXT")?, function("eglQueryDeviceStringEXT")?);
    let mut devices = [ptr::null_mut(); 64];
    let mut count = 0;
    // SAFETY: the signatures are the extensions', the length is the array's, and a string that is
    // not null ends in a zero.
    let software = unsafe {
        let list = mem::transmute::<extern "system" fn(), QueryDevices>(list);
        let describe = mem::transmute::<extern "system" fn(), QueryDeviceString>(describe);
        list(devices.len() as i32, devices.as_mut_ptr(), &mut count);
        devices.into_iter().take(count as usize).find(|&device| {
            let extensions = describe(device, egl::EXTENSIONS);
            !extensions.is_null()
                && CStr::from_ptr(extensions).to_string_lossy().contains("MESA_device_software")
        })
    };
    software.context("EGL offers no software device")
}

/// Current on the thread that made it, until it is dropped with all its objects.
struct Current {
    display: &'static Display,
    handle: egl::Context,
}

impl Drop for Current {
    fn drop(&mut self) {
        let Display { egl, handle } = self.display;
        // A failure here only leaks the context.
        let _ = egl.make_current(*handle, None, None, None);
        let _ = egl.destroy_context(*handle, self.handle);
        let _ = egl.release_thread();
    }
}

pub(super) struct Context {
    pub(super) gl: glow::Context,
    current: Current,
}

impl Context {
    pub(super) fn new(display: &'static Display, profile: GlslProfile) -> Result<Self> {
        let egl = &display.egl;
        // The source's version line picks the language, and these have separable programs.
        let (api, major, minor) =
            if profile.is_es() { (egl::OPENGL_ES_API, 3, 1) } else { (egl::OPENGL_API, 4, 5) };
        egl.bind_api(api)?;
        let attributes =
            [egl::CONTEXT_MAJOR_VERSION, major, egl::CONTEXT_MINOR_VERSION, minor, egl::NONE];
        // SAFETY: null means no configuration, which a context with no surface does not need.
        let no_config = unsafe { egl::Config::from_ptr(ptr::null_mut()) };
        let handle = egl
            .create_context(display.handle, no_config, None, &attributes)
            .context("cannot create an OpenGL context")?;
        let current = Current { display, handle };
        egl.make_current(display.handle, None, None, Some(handle))?;
        let address = |name: &str| egl.get_proc_address(name).map_or(ptr::null(), |f| f as _);
        // SAFETY: the context is current.
        let gl = unsafe { glow::Context::from_loader_function(address) };
        Ok(Self { gl, current })
    }

    /// Lets the program link with one graphics stage. glow has no call for this.
    pub(super) fn make_separable(&self, program: glow::Program) -> Result<()> {
        let set = self.current.display.egl.get_proc_address("glProgramParameteri");
        let set = set.context("OpenGL has no separable programs")?;
        // SAFETY: the signature is the specification's, and the context is current.
        unsafe {
            let set = mem::transmute::<extern "system" fn(), ProgramParameter>(set);
            set(program.0.get(), glow::PROGRAM_SEPARABLE, 1);
        }
        Ok(())
    }
}
