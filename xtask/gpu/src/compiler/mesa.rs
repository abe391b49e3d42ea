//! GLSL through Mesa's own compiler, and its CPU OpenGL driver llvmpipe.

mod context;
mod draw;

use std::hash::{BuildHasher, RandomState};
use std::path::Path;

use anyhow::{Error, Result, ensure};
use glow::HasContext;

use self::context::{Context, Display};
use crate::{Features, GlslProfile, Stage, UNWRITTEN};

const STORAGE: u32 = glow::SHADER_STORAGE_BUFFER;

/// Each call has a context of its own, so threads share nothing but the display.
pub(crate) struct Mesa {
    display: &'static Display,
    profile: GlslProfile,
    features: Features,
    report: String,
}

impl Mesa {
    pub(crate) fn open(library: &Path, profile: GlslProfile) -> Result<Self> {
        let display = Display::shared(library)?;
        let context = Context::new(display, profile)?;
        let gl = &context.gl;
        let has =
            |name| profile == GlslProfile::Core450 && gl.supported_extensions().contains(name);
        let features = Features {
            f64: has("GL_ARB_gpu_shader_fp64"),
            i64: has("GL_ARB_gpu_shader_int64"),
            ..Features::NONE
        };
        // SAFETY: the context is current.
        let [device, version] =
            [glow::RENDERER, glow::VERSION].map(|name| unsafe { gl.get_parameter_string(name) });
        let version = version.trim_start_matches("OpenGL ");
        let report = format!("{device}; OpenGL {version}; the driver's GLSL compiler");
        Ok(Self { display, profile, features, report })
    }

    pub(crate) fn features(&self) -> Features {
        self.features
    }

    pub(crate) fn report(&self) -> &str {
        &self.report
    }

    pub(crate) fn check(&self, stage: Stage, source: &str) -> Result<()> {
        link(&Context::new(self.display, self.profile)?, &[(stage, source)]).map(drop)
    }

    pub(crate) fn run(
        &self,
        source: &str,
        input: &[u32],
        output_words: usize,
        workgroups: u32,
    ) -> Result<Vec<u32>> {
        let context = Context::new(self.display, self.profile)?;
        let gl = &context.gl;
        // SAFETY: the context is current.
        let limit =
            unsafe { gl.get_parameter_i32(glow::MAX_SHADER_STORAGE_BLOCK_SIZE) } as usize / 4;
        let words = input.len().max(output_words);
        ensure!(words <= limit, "{words} words are over the limit of {limit}");

        let program = link(&context, &[(Stage::Compute, source)])?;
        bind_buffer(gl, 0, input)?;
        let mut output = vec![UNWRITTEN; output_words];
        bind_buffer(gl, 1, &output)?;
        // SAFETY: the context is current, and the mapping is checked and at least as long as
        // `output`, whose buffer was bound last.
        unsafe {
            gl.use_program(Some(program));
            gl.dispatch_compute(workgroups, 1, 1);
            gl.memory_barrier(glow::BUFFER_UPDATE_BARRIER_BIT);
            let bytes = output_words * 4;
            let mapped = gl.map_buffer_range(STORAGE, 0, bytes.max(4) as i32, glow::MAP_READ_BIT);
            let error = gl.get_error();
            ensure!(
                error == glow::NO_ERROR && !mapped.is_null(),
                "dispatching {workgroups} workgroups gave OpenGL error {error:#x}"
            );
            mapped.copy_to_nonoverlapping(output.as_mut_ptr().cast(), bytes);
            gl.unmap_buffer(STORAGE);
        }
        Ok(output)
    }
}

fn link(context: &Context, shaders: &[(Stage, &str)]) -> Result<glow::Program> {
    let gl = &context.gl;
    // SAFETY: the context is current, and the objects are its own.
    unsafe {
        let program = gl.create_program().map_err(Error::msg)?;
        if shaders.len() == 1 {
            context.make_separable(program)?;
        }
        for (stage, source) in shaders {
            let kind =
                [glow::VERTEX_SHADER, glow::FRAGMENT_SHADER, glow::COMPUTE_SHADER][*stage as usize];
            let shader = gl.create_shader(kind).map_err(Error::msg)?;
            // Mesa's disk cache skips a source that it has seen before, and with it the warnings.
            gl.shader_source(
                shader,
                &format!("{source}\n// {:x}\n", RandomState::new().hash_one(())),
            );
            gl.compile_shader(shader);
            ensure_clean(gl.get_shader_compile_status(shader), &gl.get_shader_info_log(shader))?;
            gl.attach_shader(program, shader);
        }
        gl.link_program(program);
        ensure_clean(gl.get_program_link_status(program), &gl.get_program_info_log(program))?;
        Ok(program)
    }
}

fn ensure_clean(succeeded: bool, log: &str) -> Result<()> {
    ensure!(log.trim().is_empty(), "{}", log.trim());
    ensure!(succeeded, "the compiler gave no message");
    Ok(())
}

fn bind_buffer(gl: &glow::Context, binding: u32, words: &[u32]) -> Result<()> {
    // An empty buffer cannot be mapped.
    let words = if words.is_empty() { &[0] } else { words };
    let bytes: Vec<u8> = words.iter().flat_map(|word| word.to_ne_bytes()).collect();
    // SAFETY: the context is current, and OpenGL copies the bytes.
    unsafe {
        gl.bind_buffer_base(STORAGE, binding, Some(gl.create_buffer().map_err(Error::msg)?));
        gl.buffer_data_u8_slice(STORAGE, &bytes, glow::DYNAMIC_READ);
    }
    Ok(())
}
