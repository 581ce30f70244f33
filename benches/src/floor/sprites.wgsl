struct Varyings {
    @builtin(position) position: vec4f,
    @location(0) @interpolate(linear) offset: vec2f,
    // Half the straight part of a side, and the distance from it at which coverage ends.
    @location(1) @interpolate(flat) shape: vec2f,
    @location(2) @interpolate(flat) color: vec4f,
}

@vertex
fn vertex(@builtin(vertex_index) index: u32, pose: Pose, @location(2) color: vec4f) -> Varyings {
    let half = 0.5 * SIDE * pose.look.y;
    let radius = RADIUS * pose.look.y;
    let offset = corner(index) * (half + 0.5);
    return Varyings(place(pose, offset), offset, vec2f(half - radius, radius + 0.5), color * pose.look.z);
}

@fragment
fn fragment(in: Varyings) -> @location(0) vec4f {
    return in.color * saturate(in.shape.y - length(max(abs(in.offset) - in.shape.x, vec2f(0.0))));
}
