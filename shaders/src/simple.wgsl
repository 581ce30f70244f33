
// The shaders for what most quads are. None has a branch, and none passes on more than it uses.
// Each gives the same pixels as the general shader.

// The entry's box in one colour.
struct Flat {
    @builtin(position) position: vec4f,
    @location(0) @interpolate(flat) color: vec4f,
}

@vertex
fn flat_vertex(@builtin(vertex_index) vertex: u32, @builtin(instance_index) destination: u32) -> Flat {
    let quad = read_quad(vertex);
    return Flat(clip_position(corner_of(quad.box, vertex), destination), quad.color);
}

@fragment
fn flat_fragment(@location(0) @interpolate(flat) color: vec4f) -> @location(0) vec4f {
    return color;
}

// A rectangle with one corner radius, in pixels.
struct Round {
    @builtin(position) position: vec4f,
    @location(0) @interpolate(flat) color: vec4f,
    // From the centre to that of the corners, and on to where coverage ends.
    @location(1) @interpolate(flat) shape: vec3f,
    @location(2) @interpolate(flat) rows: vec4f,
    @location(3) @interpolate(flat) centre: vec2f,
}

@vertex
fn round_vertex(@builtin(vertex_index) vertex: u32, @builtin(instance_index) destination: u32) -> Round {
    let quad = read_quad(vertex);
    let size = (quad.rect.zw - quad.rect.xy) * quad.density;
    let thin = min(size, vec2f(1.0));
    let radius = max(quad.radius * quad.density.x, 0.5);
    return Round(
        position_of(quad, vertex, destination),
        quad.color * (thin.x * thin.y),
        vec3f(max(size, vec2f(1.0)) * 0.5 - radius, radius + ON_EDGE),
        quad.inverse * quad.density.xxyy,
        quad.centre + quad.offset,
    );
}

@fragment
fn round_fragment(in: Round) -> @location(0) vec4f {
    let point = apply(in.rows, in.position.xy - in.centre);
    return in.color * saturate(in.shape.z - length(max(abs(point) - in.shape.xy, vec2f(0.0))));
}

// A texture that brings its own edges: text, a path or a layer.
struct Tile {
    @builtin(position) position: vec4f,
    @location(0) @interpolate(flat) color: vec4f,
    @location(1) @interpolate(flat) rows: vec4f,
    // The quad's centre in the destination, and in the tile.
    @location(2) @interpolate(flat) centres: vec4f,
    @location(3) @interpolate(flat) tile: vec4f,
    @location(4) @interpolate(flat) limits: vec4f,
}

fn tile_of(u: vec4f, v: vec4f) -> vec4f {
    return vec4f(u.w, v.w, 1.0 / vec2f(textureDimensions(page)));
}

@vertex
fn tile_vertex(@builtin(vertex_index) vertex: u32, @builtin(instance_index) destination: u32) -> Tile {
    let quad = read_quad(vertex);
    let u = floats(details, quad.detail + 1u);
    let v = floats(details, quad.detail + 2u);
    return Tile(
        position_of(quad, vertex, destination),
        quad.color,
        paint_rows(quad, u, v),
        vec4f(quad.centre + quad.offset, paint_centre(quad, u, v)),
        tile_of(u, v),
        floats(details, quad.detail + 3u),
    );
}

@fragment
fn tile_fragment(in: Tile) -> @location(0) vec4f {
    let texel = apply(in.rows, in.position.xy - in.centres.xy) + in.centres.zw;
    return in.color * sample_tile(texel, in.tile, in.limits);
}

struct Shadow {
    @builtin(position) position: vec4f,
    @location(0) @interpolate(flat) rows: vec4f,
    // The quad's centre in the destination, and in its own coordinates.
    @location(1) @interpolate(flat) centres: vec4f,
    @location(2) @interpolate(flat) caster: vec4f,
    @location(3) @interpolate(flat) radii: vec4f,
    @location(4) @interpolate(flat) blur: vec4f,
    @location(5) @interpolate(flat) tone: vec4f,
}

@vertex
fn shadow_vertex(@builtin(vertex_index) vertex: u32, @builtin(instance_index) destination: u32) -> Shadow {
    let quad = read_quad(vertex);
    let tone = floats(details, quad.detail + 3u);
    return Shadow(
        position_of(quad, vertex, destination),
        quad.inverse,
        vec4f(quad.centre + quad.offset, (quad.rect.xy + quad.rect.zw) * 0.5),
        floats(details, quad.detail + 1u),
        floats(details, quad.detail),
        floats(details, quad.detail + 2u),
        vec4f(tone.x * quad.opacity, tone.yzw),
    );
}

@fragment
fn shadow_fragment(in: Shadow) -> @location(0) vec4f {
    let pixel = in.position.xy - in.centres.xy;
    let local = apply(in.rows, pixel) + in.centres.zw;
    return vec4f(0.0, 0.0, 0.0, shadow_alpha(local, pixel, in.caster, in.radii, in.blur, in.tone));
}
