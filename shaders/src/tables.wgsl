// What every shader can read. The tables are textures, which unlike storage buffers every device
// offers to vertex shaders. The compositor's `records` module describes their entries.
//
// Draws are not instanced: four vertices make a poor batch on many GPUs. The vertex number names an
// entry of a table and a corner, and the instance number holds the size of the destination.

@group(0) @binding(0) var order: texture_2d<u32>;
@group(0) @binding(1) var quads: texture_2d<u32>;
@group(0) @binding(2) var details: texture_2d<u32>;
@group(0) @binding(3) var spaces: texture_2d<u32>;
@group(0) @binding(4) var clips: texture_2d<u32>;
@group(0) @binding(5) var patches: texture_2d<u32>;
@group(0) @binding(6) var segments: texture_2d<u32>;
@group(0) @binding(7) var poses: texture_2d<u32>;
@group(0) @binding(8) var bilinear: sampler;
@group(1) @binding(0) var page: texture_2d<f32>;
@group(2) @binding(0) var mask: texture_2d<f32>;

const TABLE_WIDTH = 1024u;

fn words(table: texture_2d<u32>, texel: u32) -> vec4u {
    return textureLoad(table, vec2u(texel % TABLE_WIDTH, texel / TABLE_WIDTH), 0);
}

fn floats(table: texture_2d<u32>, texel: u32) -> vec4f {
    return bitcast<vec4f>(words(table, texel));
}

fn halves(word: u32) -> vec2f {
    return vec2f(f32(word & 0xffffu), f32(word >> 16u));
}

fn unpack_box(box: vec2u) -> vec4f {
    return vec4f(halves(box.x), halves(box.y));
}

fn corner_of(rect: vec4f, vertex: u32) -> vec2f {
    return select(rect.xy, rect.zw, (vec2u(vertex) & vec2u(1u, 2u)) != vec2u(0u));
}

fn clip_position(pixel: vec2f, destination: u32) -> vec4f {
    return vec4f(pixel / halves(destination) * vec2f(2.0, -2.0) + vec2f(-1.0, 1.0), 0.0, 1.0);
}

// `rows` holds the two rows of a matrix.
fn apply(rows: vec4f, vector: vec2f) -> vec2f {
    return rows.xz * vector.x + rows.yw * vector.y;
}
