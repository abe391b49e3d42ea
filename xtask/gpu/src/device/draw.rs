//! One triangle that covers a picture of floats.

use anyhow::{Context, Result};
use ash::prelude::VkResult;
use ash::{Device as Raw, vk};
use sameshade_values::TextureKind;

use super::bindings::Bindings;
use super::buffer::Buffer;
use super::images::{LAYOUT, Surface, sampler};
use super::owned::Owned;
use super::{Device, submit};
use crate::painter::{BLANK, Picture};

const FORMAT: vk::Format = vk::Format::R32G32B32A32_SFLOAT;
const GRAPHICS: vk::PipelineBindPoint = vk::PipelineBindPoint::GRAPHICS;

impl Device {
    /// The device's queue must draw as well as compute, as lavapipe's does.
    pub(crate) fn draw(
        &self,
        vertex: &[u32],
        fragment: &[u32],
        Picture { size, images }: Picture,
    ) -> Result<Vec<[f32; 4]>> {
        let [width, height] = size;
        let area = vk::Rect2D::from(vk::Extent2D { width, height });
        let uploaded =
            images.iter().map(|image| Ok((Surface::upload(self, image)?, sampler(self, image)?)));
        let uploaded = uploaded.collect::<Result<Vec<_>>>()?;
        let infos = Vec::from_iter(uploaded.iter().map(|(surface, sampler)| {
            [vk::DescriptorImageInfo {
                sampler: sampler.handle(),
                image_view: surface.view.handle(),
                image_layout: LAYOUT,
            }]
        }));
        // A combined descriptor also serves a shader that declares only its image or only its sampler.
        let writes = Vec::from_iter(
            infos.iter().flat_map(|info| [vk::WriteDescriptorSet::default().image_info(info); 2]),
        );
        let usage = vk::ImageUsageFlags::COLOR_ATTACHMENT | vk::ImageUsageFlags::TRANSFER_SRC;
        let target = Surface::new(self, TextureKind::Plane, FORMAT, [width, height, 1], 1, usage)?;
        let mut output = Buffer::new(self, 4 * width as usize * height as usize)?;
        // SAFETY: the caller has validated the modules, and everything here outlives the wait.
        unsafe {
            let bindings =
                Bindings::new(self, vk::DescriptorType::COMBINED_IMAGE_SAMPLER, &writes)?;
            let (pass, layout) = (render_pass(self)?, bindings.layout.handle());
            let views = [target.view.handle()];
            let info = vk::FramebufferCreateInfo::default()
                .render_pass(pass.handle())
                .attachments(&views)
                .width(width)
                .height(height)
                .layers(1);
            let framebuffer =
                Owned::create(self, &info, Raw::create_framebuffer, Raw::destroy_framebuffer)?;
            let pipeline = pipeline(self, [vertex, fragment], layout, pass.handle(), area)
                .context("cannot create the pipeline")?;
            let blank = [vk::ClearValue { color: vk::ClearColorValue { float32: BLANK } }];
            let begin = vk::RenderPassBeginInfo::default()
                .render_pass(pass.handle())
                .framebuffer(framebuffer.handle())
                .render_area(area)
                .clear_values(&blank);
            submit::run_to_completion(self, |raw, commands| {
                raw.cmd_begin_render_pass(commands, &begin, vk::SubpassContents::INLINE);
                raw.cmd_bind_pipeline(commands, GRAPHICS, pipeline.handle());
                raw.cmd_bind_descriptor_sets(commands, GRAPHICS, layout, 0, &[bindings.set], &[]);
                raw.cmd_draw(commands, 3, 1, 0, 0);
                raw.cmd_end_render_pass(commands);
            })?;
            let whole = [target.region(0, area.extent.into())];
            submit::run_to_completion(self, |raw, commands| {
                raw.cmd_copy_image_to_buffer(
                    commands,
                    target.image.handle(),
                    LAYOUT,
                    output.handle(),
                    &whole,
                );
            })?;
        }
        Ok(output.words().as_chunks().0.iter().map(|pixel| pixel.map(f32::from_bits)).collect())
    }
}

fn render_pass(device: &Device) -> VkResult<Owned<'_, vk::RenderPass>> {
    let attachments = [vk::AttachmentDescription::default()
        .format(FORMAT)
        .samples(vk::SampleCountFlags::TYPE_1)
        .load_op(vk::AttachmentLoadOp::CLEAR)
        .final_layout(LAYOUT)];
    let colours = [vk::AttachmentReference { attachment: 0, layout: LAYOUT }];
    let subpasses = [vk::SubpassDescription::default().color_attachments(&colours)];
    let info = vk::RenderPassCreateInfo::default().attachments(&attachments).subpasses(&subpasses);
    // SAFETY: the one subpass uses the one attachment.
    unsafe { Owned::create(device, &info, Raw::create_render_pass, Raw::destroy_render_pass) }
}

/// # Safety
///
/// The modules must be a valid vertex and fragment shader that suit `layout` and `pass`.
unsafe fn pipeline<'d>(
    device: &'d Device,
    [vertex, fragment]: [&[u32]; 2],
    layout: vk::PipelineLayout,
    pass: vk::RenderPass,
    area: vk::Rect2D,
) -> VkResult<Owned<'d, vk::Pipeline>> {
    // SAFETY: the caller vouches for them.
    let modules = unsafe { [Owned::module(device, vertex)?, Owned::module(device, fragment)?] };
    let stages = [
        (vk::ShaderStageFlags::VERTEX, &modules[0]),
        (vk::ShaderStageFlags::FRAGMENT, &modules[1]),
    ]
    .map(|(stage, module)| {
        vk::PipelineShaderStageCreateInfo::default()
            .stage(stage)
            .module(module.handle())
            .name(c"main")
    });
    let viewports = [vk::Viewport::default()
        .width(area.extent.width as f32)
        .height(area.extent.height as f32)
        .max_depth(1.0)];
    let (scissors, inputs) = ([area], Default::default());
    let viewport =
        vk::PipelineViewportStateCreateInfo::default().viewports(&viewports).scissors(&scissors);
    let assembly = vk::PipelineInputAssemblyStateCreateInfo::default()
        .topology(vk::PrimitiveTopology::TRIANGLE_LIST);
    let rasterization = vk::PipelineRasterizationStateCreateInfo::default().line_width(1.0);
    let samples = vk::PipelineMultisampleStateCreateInfo::default()
        .rasterization_samples(vk::SampleCountFlags::TYPE_1);
    let written = [vk::PipelineColorBlendAttachmentState::default()
        .color_write_mask(vk::ColorComponentFlags::RGBA)];
    let blend = vk::PipelineColorBlendStateCreateInfo::default().attachments(&written);
    let info = vk::GraphicsPipelineCreateInfo::default()
        .stages(&stages)
        .vertex_input_state(&inputs)
        .input_assembly_state(&assembly)
        .viewport_state(&viewport)
        .rasterization_state(&rasterization)
        .multisample_state(&samples)
        .color_blend_state(&blend)
        .layout(layout)
        .render_pass(pass);
    // SAFETY: all that `info` points to is alive, and a pipeline may outlive its modules.
    unsafe {
        Owned::create(
            device,
            &info,
            |raw, info, allocator| {
                let made =
                    raw.create_graphics_pipelines(vk::PipelineCache::null(), &[*info], allocator);
                made.map(|pipelines| pipelines[0]).map_err(|(_, error)| error)
            },
            Raw::destroy_pipeline,
        )
    }
}
