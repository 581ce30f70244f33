
// The coverage of paths. All segments of a frame are drawn into tiles of one page of floats, and
// one more draw turns each tile into a raster.

struct Segment {
    @builtin(position) position: vec4f,
    // Its two ends, from the corner of its tile.
    @location(0) @interpolate(flat) ends: vec4f,
    // That corner, and half the width of a line.
    @location(1) @interpolate(flat) tile: vec3f,
}

// `reach` is the box that it may change, of which the part in its tile is drawn.
fn segment(vertex: u32, destination: u32, ends: vec4f, reach: vec4f) -> Segment {
    let rest = words(segments, vertex / 4u * 2u + 1u);
    let tile = unpack_box(rest.xy);
    let pixel = clamp(corner_of(vec4f(floor(reach.xy), ceil(reach.zw)), vertex) + tile.xy, tile.xy, tile.zw);
    return Segment(clip_position(pixel, destination), ends, vec3f(tile.xy, bitcast<f32>(rest.z)));
}

// An edge of an outline adds to each pixel the signed share of it that lies below the edge. The sum
// is the winding number, antialiased.
@vertex
fn edge_vertex(@builtin(vertex_index) vertex: u32, @builtin(instance_index) destination: u32) -> Segment {
    let ends = floats(segments, vertex / 4u * 2u);
    return segment(vertex, destination, ends, vec4f(min(ends.xy, ends.zw), max(ends.x, ends.z), 65536.0));
}

@fragment
fn edge_fragment(in: Segment) -> @location(0) vec4f {
    // The pixel spans 0 to 1 both ways.
    let ends = in.ends - (in.position.xy - in.tile.xy - 0.5).xyxy;
    let x = saturate(ends.xz);
    let y = ends.y + (x - ends.x) * ((ends.w - ends.y) / (ends.z - ends.x));
    let top = min(y.x, y.y) - 1e-3;
    let bottom = max(y.x, y.y) + 1e-3;
    let within = saturate(vec2f(top, bottom));
    let below = (within.y - within.x) * (1.0 - 0.5 * (within.x + within.y)) + min(bottom, 0.0) - min(top, 0.0);
    return vec4f((x.y - x.x) * select(below / max(bottom - top, 1e-6), 1.0, bottom <= 0.0));
}

// A line with round ends gives each pixel its coverage, of which the greatest is kept.
@vertex
fn line_vertex(@builtin(vertex_index) vertex: u32, @builtin(instance_index) destination: u32) -> Segment {
    let ends = floats(segments, vertex / 4u * 2u);
    let reach = max(floats(segments, vertex / 4u * 2u + 1u).z, 0.5);
    return segment(vertex, destination, ends, vec4f(min(ends.xy, ends.zw) - reach, max(ends.xy, ends.zw) + reach));
}

@fragment
fn line_fragment(in: Segment) -> @location(0) vec4f {
    let point = in.position.xy - in.tile.xy - in.ends.xy;
    let along = in.ends.zw - in.ends.xy;
    let nearest = along * saturate(dot(point, along) / max(dot(along, along), 1e-12));
    let half = in.tile.z;
    return vec4f(saturate(max(half, 0.5) + 0.5 - distance(point, nearest)) * min(2.0 * half, 1.0));
}

// Applies the fill rule, which is even-odd if settings.x is 1.
@fragment
fn resolve_fragment(in: Filter) -> @location(0) vec4f {
    let winding = abs(textureLoad(page, vec2i(source_point(in) + in.tile.xy), 0).r);
    let even_odd = 1.0 - abs(1.0 - 2.0 * fract(winding * 0.5));
    return vec4f(select(min(winding, 1.0), even_odd, in.settings.x > 0.0));
}
