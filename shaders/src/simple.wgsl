
// The shaders for what most quads are. None has a branch, and none passes on more than it uses.
// Each gives the same pixels as the general shader.

struct Flat {
    @builtin(position) @invariant position: vec4f,
    @location(0) @interpolate(flat) color: vec4f,
}

@vertex
fn flat_vertex(@builtin(vertex_index) vertex: u32, @builtin(instance_index) draw: u32) -> Flat {
    let quad = read_quad(vertex);
    return Flat(clip_position(view(draw), corner(quad, quad.rect, vertex).point), quad.color);
}

@fragment
fn flat_fragment(@location(0) @interpolate(flat) color: vec4f) -> @location(0) vec4f {
    return color;
}

// A rectangle with one corner radius, in pixels from its centre.
struct Round {
    @builtin(position) @invariant position: vec4f,
    @location(0) @interpolate(flat) color: vec4f,
    // The centre of the corners, and the distance from there at which coverage ends.
    @location(1) @interpolate(flat) shape: vec3f,
    @location(2) point: vec2f,
}

fn rounded(quad: Quad, corner: Corner, draw: u32) -> Round {
    let rect = grow(quad.rect, select(vec4f(0.0), 2.0 / quad.density.xyxy, hard_edges(quad.flags)));
    let size = (rect.zw - rect.xy) * quad.density;
    let thin = min(size, vec2f(1.0));
    let half = max(size, vec2f(1.0)) * 0.5;
    let radius = max(quad.radius * quad.density.x, 0.5);
    return Round(
        clip_position(view(draw), corner.point),
        quad.color * (thin.x * thin.y),
        vec3f(half - radius, radius + ON_EDGE),
        (corner.local - (rect.xy + rect.zw) * 0.5) * quad.density,
    );
}

fn round_depth(point: vec2f, shape: vec3f) -> f32 {
    return shape.z - length(max(abs(point) - shape.xy, vec2f(0.0)));
}

fn round_coverage(point: vec2f, shape: vec3f) -> f32 {
    return saturate(round_depth(point, shape));
}

@vertex
fn round_vertex(@builtin(vertex_index) vertex: u32, @builtin(instance_index) draw: u32) -> Round {
    let quad = read_quad(vertex);
    return rounded(quad, corner(quad, reach(quad), vertex), draw);
}

@fragment
fn round_fragment(
    @location(0) @interpolate(flat) color: vec4f,
    @location(1) @interpolate(flat) shape: vec3f,
    @location(2) point: vec2f,
) -> @location(0) vec4f {
    return color * round_coverage(point, shape);
}

// A texture that brings its own edges: text, a path or a layer.
struct Tile {
    @builtin(position) @invariant position: vec4f,
    @location(0) @interpolate(flat) color: vec4f,
    @location(1) @interpolate(flat) limits: vec4f,
    @location(2) uv: vec2f,
}

fn corner_uv(quad: Quad, corner: Corner) -> vec2f {
    let shear = floats(details, detail_texel(quad, 4u)).y;
    return texture_point(corner.local, floats(details, detail_texel(quad, 2u)), shear);
}

@vertex
fn tile_vertex(@builtin(vertex_index) vertex: u32, @builtin(instance_index) draw: u32) -> Tile {
    let quad = read_quad(vertex);
    let corner = corner(quad, quad.rect, vertex);
    let limits = floats(details, detail_texel(quad, 3u));
    return Tile(clip_position(view(draw), corner.point), quad.color, limits, corner_uv(quad, corner));
}

@fragment
fn tile_fragment(
    @location(0) @interpolate(flat) color: vec4f,
    @location(1) @interpolate(flat) limits: vec4f,
    @location(2) uv: vec2f,
) -> @location(0) vec4f {
    return color * sample_within(page, uv, limits);
}

// A texture, or a colour, in a rectangle with one corner radius.
struct Image {
    @builtin(position) @invariant position: vec4f,
    @location(0) @interpolate(flat) color: vec4f,
    // That of `Round`, and last 0 for a texture, 1 for a tinted one and 2 for none.
    @location(1) @interpolate(flat) shape: vec4f,
    @location(2) @interpolate(flat) limits: vec4f,
    @location(3) point_and_uv: vec4f,
}

@vertex
fn image_vertex(@builtin(vertex_index) vertex: u32, @builtin(instance_index) draw: u32) -> Image {
    let quad = read_quad(vertex);
    let corner = corner(quad, reach(quad), vertex);
    let round = rounded(quad, corner, draw);
    let mode = select(f32(has_option(quad.flags, TINTED)), 2.0, paint_of(quad.flags) == SOLID);
    return Image(
        round.position,
        round.color,
        vec4f(round.shape, mode),
        floats(details, detail_texel(quad, 3u)),
        vec4f(round.point, corner_uv(quad, corner)),
    );
}

@fragment
fn image_fragment(
    @location(0) @interpolate(flat) color: vec4f,
    @location(1) @interpolate(flat) shape: vec4f,
    @location(2) @interpolate(flat) limits: vec4f,
    @location(3) point_and_uv: vec4f,
) -> @location(0) vec4f {
    let texel = sample_within(page, point_and_uv.zw, limits);
    let paint = select(texel, vec4f(select(texel.a, 1.0, shape.w > 1.5)), shape.w > 0.5);
    return color * paint * round_coverage(point_and_uv.xy, shape.xyz);
}

struct Shadow {
    @builtin(position) @invariant position: vec4f,
    @location(0) @interpolate(flat) caster: vec4f,
    @location(1) @interpolate(flat) radii: vec4f,
    @location(2) @interpolate(flat) blur: vec4f,
    // That of `shadow_alpha`, with the quad's own alpha in the place that it leaves free.
    @location(3) @interpolate(flat) tone: vec4f,
    @location(4) local: vec2f,
}

@vertex
fn shadow_vertex(@builtin(vertex_index) vertex: u32, @builtin(instance_index) draw: u32) -> Shadow {
    let quad = read_quad(vertex);
    let corner = corner(quad, quad.rect, vertex);
    return Shadow(
        clip_position(view(draw), corner.point),
        floats(details, detail_texel(quad, 2u)),
        floats(details, detail_texel(quad, 0u)),
        floats(details, detail_texel(quad, 3u)),
        vec4f(quad.color.a, floats(details, detail_texel(quad, 4u)).yzw),
        corner.local,
    );
}

@fragment
fn shadow_fragment(
    @location(0) @interpolate(flat) caster: vec4f,
    @location(1) @interpolate(flat) radii: vec4f,
    @location(2) @interpolate(flat) blur: vec4f,
    @location(3) @interpolate(flat) tone: vec4f,
    @location(4) local: vec2f,
) -> @location(0) vec4f {
    return vec4f(0.0, 0.0, 0.0, tone.x * shadow_alpha(local, caster, radii, blur, tone));
}
