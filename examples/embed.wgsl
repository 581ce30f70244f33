// The host's own scene: a turning cube. The instance number is the time in milliseconds.

override ASPECT: f32;

struct Corner {
    @builtin(position) position: vec4f,
    @location(0) on_face: vec2f,
    @location(1) @interpolate(flat) color: vec3f,
}

fn turn(point: vec3f, seconds: f32) -> vec3f {
    let angles = vec2f(0.7, 0.45) * seconds + 0.5;
    let c = cos(angles);
    let s = sin(angles);
    let yawed = vec3f(c.x * point.x + s.x * point.z, point.y, c.x * point.z - s.x * point.x);
    return vec3f(yawed.x, c.y * yawed.y - s.y * yawed.z, s.y * yawed.y + c.y * yawed.z);
}

@vertex
fn vertex(@builtin(vertex_index) index: u32, @builtin(instance_index) time: u32) -> Corner {
    let face = index / 6u;
    let corner = array(0u, 1u, 2u, 2u, 1u, 3u)[index % 6u];
    let on_face = vec2f(vec2u(corner & 1u, corner >> 1u)) * 2.0 - 1.0;
    let axis = vec3f(vec3u(face % 3u) == vec3u(0u, 1u, 2u));
    let side = select(1.0, -1.0, face >= 3u);
    let seconds = f32(time) / 1000.0;
    let point = turn((axis + axis.zxy * on_face.x) * side + axis.yzx * on_face.y, seconds);
    let light = 0.65 + 0.35 * dot(turn(axis * side, seconds), normalize(vec3f(-0.3, 0.6, 0.7)));
    let color = mat3x3f(1.0, 0.42, 0.42, 0.22, 0.85, 0.66, 1.0, 0.83, 0.23) * axis * light;
    return Corner(vec4f(point.x * 2.6 / ASPECT, point.y * 2.6, 1.0, 5.0 - point.z), on_face, color);
}

@fragment
fn fragment(in: Corner) -> @location(0) vec4f {
    let cell = floor(in.on_face * 2.0);
    return vec4f(in.color * (1.0 - 0.5 * fract((cell.x + cell.y) * 0.5)), 1.0);
}
