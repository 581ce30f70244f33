@group(0) @binding(0) var atlas: texture_2d<f32>;
@group(0) @binding(1) var bilinear: sampler;

struct Varyings {
    @builtin(position) position: vec4f,
    @location(0) @interpolate(linear) uv: vec2f,
    @location(1) @interpolate(flat) alpha: f32,
}

@vertex
fn vertex(@builtin(vertex_index) index: u32, pose: Pose, @location(2) cell_centre: vec2f) -> Varyings {
    // Half a texel into the clear margin, so that filtering smooths the edge.
    let offset = corner(index) * (0.5 * CARD + 0.5);
    return Varyings(place(pose, offset * pose.look.y), (cell_centre + offset) / ATLAS, pose.look.z);
}

@fragment
fn fragment(in: Varyings) -> @location(0) vec4f {
    return textureSample(atlas, bilinear, in.uv) * in.alpha;
}
