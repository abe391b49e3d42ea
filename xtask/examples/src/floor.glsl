layout(binding = 0) uniform sampler2D tiles;
layout(location = 0) out vec4 colour;

void main() {
    vec2 screen = (gl_FragCoord.xy - vec2(160.5, 50.3)) / 120.0;
    vec2 ground = vec2(screen.x, 1.0) / hlsl_max(screen.y, 0.004);
    vec3 tile = cg_tex2D(tiles, ground * 0.9).rgb;
    float ring = hlsl_abs(hlsl_distance(ground, vec2(0.2, 1.8)) - 0.55) - 0.04;
    float paint = hlsl_saturate(0.5 - ring / hlsl_max(hlsl_fwidth(ring), 1e-6));
    vec3 painted = hlsl_lerp(tile, vec3(0.9, 0.25, 0.05), paint);
    vec3 sky = hlsl_lerp(vec3(0.8, 0.85, 0.9), vec3(0.2, 0.4, 0.8), hlsl_saturate(screen.y * -2.5));
    vec3 both = hlsl_lerp(sky, painted, hlsl_saturate(0.5 + screen.y / hlsl_fwidth(screen.y)));
    colour = vec4(hlsl_pow(both, 1.0 / 2.2), 1.0);
}
