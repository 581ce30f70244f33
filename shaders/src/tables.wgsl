// What every shader can read. The tables are textures, which unlike storage buffers every device
// offers to vertex shaders. The compositor's `records` module describes their entries.

@group(0) @binding(0) var order: texture_2d<u32>;
@group(0) @binding(1) var quads: texture_2d<u32>;
@group(0) @binding(2) var placements: texture_2d<u32>;
@group(0) @binding(3) var details: texture_2d<u32>;
@group(0) @binding(4) var spaces: texture_2d<u32>;
@group(0) @binding(5) var clips: texture_2d<u32>;
@group(0) @binding(6) var parameters: texture_2d<u32>;
@group(0) @binding(7) var stacks: texture_2d<u32>;
@group(0) @binding(8) var bilinear: sampler;
@group(1) @binding(0) var page: texture_2d<f32>;
@group(2) @binding(0) var mask: texture_2d<f32>;

const TABLE_WIDTH = 1024u;

// Vertices are put on a grid that every rasteriser keeps exactly, and some keep only four bits.
// Interpolated values then do not depend on where in a texture a surface lies.
const SUBPIXELS = 16.0;

fn words(table: texture_2d<u32>, texel: u32) -> vec4u {
    return textureLoad(table, vec2u(texel % TABLE_WIDTH, texel / TABLE_WIDTH), 0);
}

fn floats(table: texture_2d<u32>, texel: u32) -> vec4f {
    return bitcast<vec4f>(words(table, texel));
}

// The destination of a draw: the scale from its pixels to clip space, and where in it the origin
// of the surface lies.
fn view(draw: u32) -> vec4f {
    return floats(parameters, draw * 3u);
}

fn clip_position(view: vec4f, point: vec2f) -> vec4f {
    return vec4f((point + view.zw) * view.xy + vec2f(-1.0, 1.0), 0.0, 1.0);
}

fn sample_within(picture: texture_2d<f32>, uv: vec2f, limits: vec4f) -> vec4f {
    return textureSampleLevel(picture, bilinear, clamp(uv, limits.xy, limits.zw), 0.0);
}
