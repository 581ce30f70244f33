// What both floors share. `WINDOW` and the sizes of the scene are prepended.

struct Pose {
    @location(0) centre: vec2f,
    // Degrees, scale and alpha.
    @location(1) look: vec3f,
}

fn corner(vertex: u32) -> vec2f {
    return vec2f(f32(vertex & 1u), f32(vertex >> 1u)) * 2.0 - 1.0;
}

// `offset` is in pixels from the centre, already scaled.
fn place(pose: Pose, offset: vec2f) -> vec4f {
    let angle = radians(pose.look.x);
    let turned = offset * cos(angle) + vec2f(-offset.y, offset.x) * sin(angle);
    return vec4f((pose.centre + turned) * (vec2f(2.0, -2.0) / WINDOW) + vec2f(-1.0, 1.0), 0.0, 1.0);
}
