
// Shaders that fill the scissor rectangle, and the one that draws a path's triangles. The instance
// number names their three texels of parameters.

struct Filter {
    @builtin(position) position: vec4f,
    // A scale and an offset from pixels of the destination to the source.
    @location(0) @interpolate(flat) map: vec4f,
    @location(1) @interpolate(flat) limits: vec4f,
    @location(2) @interpolate(flat) settings: vec4f,
}

fn covering_triangle(vertex: u32) -> vec4f {
    return vec4f(vec2f(vec2u(vertex & 1u, vertex >> 1u)) * 4.0 - 1.0, 0.0, 1.0);
}

@vertex
fn filter_vertex(@builtin(vertex_index) vertex: u32, @builtin(instance_index) draw: u32) -> Filter {
    return Filter(
        covering_triangle(vertex),
        floats(parameters, draw * 3u),
        floats(parameters, draw * 3u + 1u),
        floats(parameters, draw * 3u + 2u),
    );
}

fn source_point(in: Filter) -> vec2f {
    return in.position.xy * in.map.xy + in.map.zw;
}

fn sample_texels(picture: texture_2d<f32>, at: vec2f, limits: vec4f) -> vec4f {
    let size = vec2f(textureDimensions(picture));
    return sample_within(picture, at / size, limits / size.xyxy);
}

@fragment
fn fill_fragment(@location(2) @interpolate(flat) color: vec4f) -> @location(0) vec4f {
    return color;
}

// One direction of a Gaussian. The settings are the direction, the sigma and the radius, which is
// 0 for a plain copy. Each sample falls between two texels and stands for both.
@fragment
fn blur_fragment(in: Filter) -> @location(0) vec4f {
    let centre = source_point(in);
    let falloff = -0.5 / (in.settings.z * in.settings.z);
    var sum = sample_texels(page, centre, in.limits);
    var total = 1.0;
    for (var near = 1.0; near <= in.settings.w; near += 2.0) {
        let pair = vec2f(near, near + 1.0);
        let weights = exp(pair * pair * falloff) + 1e-12;
        let weight = weights.x + weights.y;
        let step = in.settings.xy * (near + weights.y / weight);
        let both = sample_texels(page, centre + step, in.limits)
            + sample_texels(page, centre - step, in.limits);
        sum += both * weight;
        total += 2.0 * weight;
    }
    return sum / total;
}

// What has been drawn so far over the host's picture, which is in linear light if settings.x is 1.
@fragment
fn gather_fragment(in: Filter) -> @location(0) vec4f {
    let at = clamp(source_point(in), in.limits.xy, in.limits.zw) / vec2f(textureDimensions(page));
    let drawn = textureSampleLevel(page, bilinear, at, 0.0);
    let host = saturate(textureSampleLevel(mask, bilinear, at, 0.0));
    let curved = 1.055 * pow(host.rgb, vec3f(1.0 / 2.4)) - 0.055;
    let encoded = select(curved, host.rgb * 12.92, host.rgb <= vec3f(0.0031308));
    return drawn + vec4f(select(host.rgb, encoded, in.settings.x > 0.0), host.a) * (1.0 - drawn.a);
}

// A path is drawn enlarged, four times over: into each colour channel with another offset. Its
// coverage is the mean of all that. This needs no multisampling and has more levels.

struct Mesh {
    @builtin(position) position: vec4f,
    @location(0) @interpolate(flat) channel: vec4f,
}

@vertex
fn mesh_vertex(@location(0) point: vec2f, @builtin(instance_index) instance: u32) -> Mesh {
    let draw = instance / 4u;
    let axes = floats(parameters, draw * 3u + 1u);
    let origin = floats(parameters, draw * 3u + 2u).xy;
    let channel = vec4f(vec4u(instance % 4u) == vec4u(0u, 1u, 2u, 3u));
    let offset = mat4x2f(0.125, 0.375, -0.375, 0.125, -0.125, -0.375, 0.375, -0.125) * channel;
    let exact = mat2x2f(axes.xy, axes.zw) * point + origin + offset;
    return Mesh(clip_position(view(draw), round(exact * SUBPIXELS) / SUBPIXELS), channel);
}

@fragment
fn mesh_fragment(@location(0) @interpolate(flat) channel: vec4f) -> @location(0) vec4f {
    return channel;
}

@fragment
fn resolve_fragment(in: Filter) -> @location(0) vec4f {
    let centre = source_point(in);
    let step = in.map.x * 0.25;
    let sum = sample_texels(page, centre + vec2f(-step, -step), in.limits)
        + sample_texels(page, centre + vec2f(step, -step), in.limits)
        + sample_texels(page, centre + vec2f(-step, step), in.limits)
        + sample_texels(page, centre + vec2f(step, step), in.limits);
    return vec4f(dot(sum, vec4f(1.0 / 16.0)));
}

// The last step to a target that was not drawn to directly. These read no table.

@vertex
fn present_vertex(@builtin(vertex_index) vertex: u32) -> @builtin(position) vec4f {
    return covering_triangle(vertex);
}

fn composed(position: vec4f) -> vec4f {
    return textureLoad(page, vec2u(position.xy), 0);
}

fn linear_from_srgb(color: vec3f) -> vec3f {
    let curved = pow((color + 0.055) / 1.055, vec3f(2.4));
    return select(curved, color / 12.92, color <= vec3f(0.04045));
}

@fragment
fn present_unchanged(@builtin(position) position: vec4f) -> @location(0) vec4f {
    return composed(position);
}

// An sRGB target encodes this again, and so stores the bytes that a plain one would.
@fragment
fn present_decoded(@builtin(position) position: vec4f) -> @location(0) vec4f {
    let color = composed(position);
    return vec4f(linear_from_srgb(color.rgb), color.a);
}

@fragment
fn present_linear(@builtin(position) position: vec4f) -> @location(0) vec4f {
    let color = composed(position);
    return vec4f(linear_from_srgb(saturate(color.rgb / max(color.a, 1e-6))), 1.0) * color.a;
}
