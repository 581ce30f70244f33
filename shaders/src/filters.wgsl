
// Shaders that fill a box of the destination, which is a patch, from a tile of a page.

struct Filter {
    @builtin(position) position: vec4f,
    // A scale and an offset from pixels of the destination to texels of the tile.
    @location(0) @interpolate(flat) map: vec4f,
    // The tile's corner in its page, and its size.
    @location(1) @interpolate(flat) tile: vec4f,
    @location(2) @interpolate(flat) settings: vec4f,
}

@vertex
fn filter_vertex(@builtin(vertex_index) vertex: u32, @builtin(instance_index) destination: u32) -> Filter {
    let texel = vertex / 4u * 3u;
    let boxes = words(patches, texel);
    let source = unpack_box(boxes.zw);
    return Filter(
        clip_position(corner_of(unpack_box(boxes.xy), vertex), destination),
        floats(patches, texel + 1u),
        vec4f(source.xy, source.zw - source.xy),
        floats(patches, texel + 2u),
    );
}

fn source_point(in: Filter) -> vec2f {
    return in.position.xy * in.map.xy + in.map.zw;
}

// It is rounded as a quad's is, so that the tile's place makes no difference.
fn texture_point(in: Filter, texel: vec2f) -> vec2f {
    let within = round(clamp(texel, vec2f(0.5), in.tile.zw - 0.5) * 256.0) / 256.0;
    return (within + 1.0 / 1024.0 + in.tile.xy) / vec2f(textureDimensions(page));
}

fn sample_source(in: Filter, texel: vec2f) -> vec4f {
    return textureSampleLevel(page, bilinear, texture_point(in, texel), 0.0);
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
    var sum = sample_source(in, centre);
    var total = 1.0;
    for (var near = 1.0; near <= in.settings.w; near += 2.0) {
        let pair = vec2f(near, near + 1.0);
        let weights = exp(pair * pair * falloff) + 1e-12;
        let weight = weights.x + weights.y;
        let step = in.settings.xy * (near + weights.y / weight);
        let both = sample_source(in, centre + step) + sample_source(in, centre - step);
        sum += both * weight;
        total += 2.0 * weight;
    }
    return sum / total;
}

// What has been drawn so far over the host's picture, which is in linear light if settings.x is 1.
@fragment
fn gather_fragment(in: Filter) -> @location(0) vec4f {
    let at = texture_point(in, source_point(in));
    let drawn = textureSampleLevel(page, bilinear, at, 0.0);
    let host = saturate(textureSampleLevel(mask, bilinear, at, 0.0));
    let curved = 1.055 * pow(host.rgb, vec3f(1.0 / 2.4)) - 0.055;
    let encoded = select(curved, host.rgb * 12.92, host.rgb <= vec3f(0.0031308));
    return drawn + vec4f(select(host.rgb, encoded, in.settings.x > 0.0), host.a) * (1.0 - drawn.a);
}

// The last step to a target that was not drawn to directly. These read no table.

@vertex
fn present_vertex(@builtin(vertex_index) vertex: u32) -> @builtin(position) vec4f {
    return vec4f(vec2f(vec2u(vertex & 1u, vertex >> 1u)) * 4.0 - 1.0, 0.0, 1.0);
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
