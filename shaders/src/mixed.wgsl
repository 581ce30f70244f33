
// The shader that lets common quads of different kinds share a draw: rectangles with one corner
// radius, with a border, a texture or one such clip, and shadows. The overrides, which the general
// shader shares, leave out what a pipeline does not need.

override WITH_TEXTURES = true;
override WITH_RAMPS = true;
override WITH_BORDERS = true;
override WITH_CLIPS = true;
override WITH_SHADOWS = true;

struct Mixed {
    @builtin(position) position: vec4f,
    @location(0) @interpolate(flat) color: vec4f,
    @location(1) @interpolate(flat) border: vec4f,
    // Four shapes, one in each element: the outer edge, the fill, the border's inner edge and the clip.
    // These are as in `Round`, and how faint each is for being thin. A shadow puts its numbers here.
    @location(2) @interpolate(flat) across: vec4f,
    @location(3) @interpolate(flat) down: vec4f,
    @location(4) @interpolate(flat) reach: vec4f,
    @location(5) @interpolate(flat) thin: vec4f,
    @location(6) @interpolate(flat) rows: vec4f,
    @location(7) @interpolate(flat) clip_rows: vec4f,
    @location(8) @interpolate(flat) paint_rows: vec4f,
    // The quad's centre in the destination and in its shape; and in its clip and in its paint.
    @location(9) @interpolate(flat) centres: vec4f,
    @location(10) @interpolate(flat) more_centres: vec4f,
    @location(11) @interpolate(flat) tile: vec4f,
    @location(12) @interpolate(flat) limits: vec4f,
    @location(13) @interpolate(flat) flags: u32,
}

@vertex
fn mixed_vertex(@builtin(vertex_index) vertex: u32, @builtin(instance_index) destination: u32) -> Mixed {
    let quad = read_quad(vertex);
    var out: Mixed;
    out.position = position_of(quad, vertex, destination);
    out.color = quad.color;
    out.flags = quad.flags;
    out.rows = quad.inverse * quad.density.xxyy;
    // A hard edge is moved out of the way.
    let grown = select(vec4f(0.0), vec4f(4.0), hard_edges(quad.flags));
    out.centres = vec4f(quad.centre + quad.offset, (grown.xy - grown.zw) * 0.5);
    let size = (quad.rect.zw - quad.rect.xy) * quad.density + grown.xy + grown.zw;

    var insets = vec3f(0.0);
    if WITH_BORDERS {
        let band = words(details, quad.detail + 4u);
        let has_border = (quad.flags & BORDERED) != 0u;
        insets = select(insets, vec3f(0.0, bitcast<vec2f>(band.zy)), has_border);
        out.border = select(vec4f(0.0), unpack_color(band.x) * quad.opacity, has_border);
    }
    // With no clip, it is one far larger than any surface.
    var clip = vec3f(1e6, 1e6, 0.0);
    if WITH_CLIPS && quad.clip != NO_CLIP {
        let u = floats(clips, quad.clip * 5u).xyz;
        let v = floats(clips, quad.clip * 5u + 1u).xyz;
        let rect = floats(clips, quad.clip * 5u + 3u);
        let density = inverseSqrt(vec2f(dot(u.xy, u.xy), dot(v.xy, v.xy)));
        let centre = apply(vec4f(u.xy, v.xy), quad.centre) + vec2f(u.z, v.z);
        clip = vec3f((rect.zw - rect.xy) * density, floats(clips, quad.clip * 5u + 4u).x * density.x);
        out.clip_rows = vec4f(u.xy, v.xy) * density.xxyy;
        out.more_centres = vec4f((centre - (rect.xy + rect.zw) * 0.5) * density, 0.0, 0.0);
    }
    let widths = vec4f(size.x - 2.0 * insets * quad.density.x, clip.x);
    let heights = vec4f(size.y - 2.0 * insets * quad.density.y, clip.y);
    let radii = max(vec4f((quad.radius - insets) * quad.density.x, clip.z), vec4f(0.5));
    out.across = max(widths, vec4f(1.0)) * 0.5 - radii;
    out.down = max(heights, vec4f(1.0)) * 0.5 - radii;
    out.reach = radii + ON_EDGE;
    out.thin = saturate(widths) * saturate(heights);

    if WITH_TEXTURES || WITH_SHADOWS {
        let first = floats(details, quad.detail + 1u);
        let second = floats(details, quad.detail + 2u);
        let third = floats(details, quad.detail + 3u);
        let textured = paint_of(quad.flags) == TEXTURE;
        let u = select(vec4f(1.0, 0.0, 0.0, 0.0), first, textured);
        let v = select(vec4f(0.0, 1.0, 0.0, 0.0), second, textured);
        out.paint_rows = paint_rows(quad, u, v);
        out.more_centres = vec4f(out.more_centres.xy, paint_centre(quad, u, v));
        out.tile = tile_of(u, v);
        out.limits = select(vec4f(0.0), third, textured);
        if WITH_SHADOWS && paint_of(quad.flags) == SHADOW {
            out.across = vec4f(first.xyz, out.across.w);
            out.down = vec4f(second.xyz, out.down.w);
            out.reach = vec4f(first.w, second.w, 0.0, out.reach.w);
            out.limits = floats(details, quad.detail);
            out.color = vec4f(third.x * quad.opacity, third.yzw);
        }
    }
    return out;
}

@fragment
fn mixed_fragment(in: Mixed) -> @location(0) vec4f {
    let pixel = in.position.xy - in.centres.xy;
    let point = abs(apply(in.rows, pixel) + in.centres.zw);
    let clip_point = abs(apply(in.clip_rows, pixel) + in.more_centres.xy);
    let x = max(vec4f(point.xxx, clip_point.x) - in.across, vec4f(0.0));
    let y = max(vec4f(point.yyy, clip_point.y) - in.down, vec4f(0.0));
    let covered = saturate(in.reach - sqrt(x * x + y * y)) * in.thin;
    // Edges that coincide must not fade twice, so a clip takes the least coverage.
    let clip = select(1.0, covered.w, WITH_CLIPS);

    let painted = apply(in.paint_rows, pixel) + in.more_centres.zw;
    var color = in.color;
    if WITH_TEXTURES {
        let row = select(0.0, ramp_row(pixel), WITH_RAMPS && has_option(in.flags, RAMP));
        let texel = sample_tile(painted + vec2f(0.0, row), in.tile, in.limits);
        let paint = select(texel, texel.aaaa, has_option(in.flags, TINTED));
        color *= select(vec4f(1.0), paint, paint_of(in.flags) == TEXTURE);
    }
    if WITH_BORDERS {
        color = bordered(color, in.border, covered.xyz, clip);
    } else {
        color *= min(covered.x, clip);
    }
    if WITH_SHADOWS {
        let caster = vec4f(in.across.xyz, in.reach.x);
        let blur = vec4f(in.down.xyz, in.reach.y);
        let alpha = shadow_alpha(painted, pixel, caster, in.limits, blur, in.color) * clip;
        color = select(color, vec4f(0.0, 0.0, 0.0, alpha), paint_of(in.flags) == SHADOW);
    }
    return color;
}
