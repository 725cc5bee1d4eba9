#include "shader/bytecode/instruction.h"

enum profile_set {
    VS_3 = BIT(VS_3_0),
    VS_2X_UP = BIT(VS_2_X) | VS_3,
    VS_2_UP = BIT(VS_2_0) | VS_2X_UP,
    VS = BIT(VS_1_1) | VS_2_UP,
    PS_3 = BIT(PS_3_0),
    PS_2X_UP = BIT(PS_2_X) | PS_3,
    PS_2_UP = BIT(PS_2_0) | PS_2X_UP,
    PS_14 = BIT(PS_1_4),
    PS_12_13 = BIT(PS_1_2) | BIT(PS_1_3),
    PS_11_13 = BIT(PS_1_1) | PS_12_13,
    PS_1 = PS_11_13 | PS_14,
    PS = PS_1 | PS_2_UP,
    ALL = VS | PS,
    FULL_MATHS = VS | PS_2_UP,
    MODEL_2_UP = VS_2_UP | PS_2_UP,
    MODEL_3 = VS_3 | PS_3,
    STATIC_FLOW = VS_2_UP | PS_2X_UP,
    DYNAMIC_FLOW = VS_2X_UP | PS_2X_UP
};

enum {
    LOOKS_UP = OPCODE_SAMPLES | OPCODE_USES_COORDINATES
};

static const struct opcode opcodes[] = {
    {D3DSIO_MOV, "mov", ALL, "Dv", 0, 0},
    {D3DSIO_ADD, "add", ALL, "Dvv", 0, 0},
    {D3DSIO_SUB, "sub", ALL, "Dvv", 0, 0},
    {D3DSIO_MUL, "mul", ALL, "Dvv", 0, 0},
    {D3DSIO_MAD, "mad", ALL, "Dvvv", 0, 0},
    {D3DSIO_DP3, "dp3", ALL, "Dvv", 0, 0},
    {D3DSIO_DP4, "dp4", ALL & ~BIT(PS_1_1), "Dvv", 0, 0},
    {D3DSIO_DP2ADD, "dp2add", PS_2_UP, "Dvvv", 0, 0},
    {D3DSIO_RCP, "rcp", FULL_MATHS, "Dv", 0, 0},
    {D3DSIO_RSQ, "rsq", FULL_MATHS, "Dv", 0, 0},
    {D3DSIO_MIN, "min", FULL_MATHS, "Dvv", 0, 0},
    {D3DSIO_MAX, "max", FULL_MATHS, "Dvv", 0, 0},
    {D3DSIO_EXP, "exp", FULL_MATHS, "Dv", 0, 0},
    {D3DSIO_LOG, "log", FULL_MATHS, "Dv", 0, 0},
    {D3DSIO_FRC, "frc", FULL_MATHS, "Dv", 0, 0},
    {D3DSIO_M4x4, "m4x4", FULL_MATHS, "Dvm", 0, 4},
    {D3DSIO_M4x3, "m4x3", FULL_MATHS, "Dvm", 0, 3},
    {D3DSIO_M3x4, "m3x4", FULL_MATHS, "Dvm", 0, 4},
    {D3DSIO_M3x3, "m3x3", FULL_MATHS, "Dvm", 0, 3},
    {D3DSIO_M3x2, "m3x2", FULL_MATHS, "Dvm", 0, 2},
    {D3DSIO_SLT, "slt", VS, "Dvv", 0, 0},
    {D3DSIO_SGE, "sge", VS, "Dvv", 0, 0},
    {D3DSIO_LIT, "lit", VS, "Dv", 0, 0},
    {D3DSIO_DST, "dst", VS, "Dvv", 0, 0},
    {D3DSIO_EXPP, "expp", VS, "Dv", 0, 0},
    {D3DSIO_LOGP, "logp", VS, "Dv", 0, 0},
    {D3DSIO_LRP, "lrp", ALL & ~BIT(VS_1_1), "Dvvv", 0, 0},
    {D3DSIO_POW, "pow", MODEL_2_UP, "Dvv", 0, 0},
    {D3DSIO_CRS, "crs", MODEL_2_UP, "Dvv", 0, 0},
    {D3DSIO_ABS, "abs", MODEL_2_UP, "Dv", 0, 0},
    {D3DSIO_NRM, "nrm", MODEL_2_UP, "Dv", 0, 0},
    {D3DSIO_SINCOS, "sincos", MODEL_2_UP & ~MODEL_3, "Dvvv", 0, 0},
    {D3DSIO_SINCOS, "sincos", MODEL_3, "Dv", 0, 0},
    {D3DSIO_SGN, "sgn", VS_2_UP, "Dvvv", 0, 0},
    {D3DSIO_MOVA, "mova", VS_2_UP, "Av", 0, 0},
    {D3DSIO_CND, "cnd", PS_1, "Dvvv", 0, 0},
    {D3DSIO_CMP, "cmp", PS & ~BIT(PS_1_1), "Dvvv", 0, 0},
    {D3DSIO_BEM, "bem", PS_14, "Dvv", 0, 0},
    {D3DSIO_DSX, "dsx", PS_2X_UP, "Dv", 0, 0},
    {D3DSIO_DSY, "dsy", PS_2X_UP, "Dv", 0, 0},
    {D3DSIO_SETP, "setp", DYNAMIC_FLOW, "Pvv", OPCODE_COMPARES, 0},

    {D3DSIO_NOP, "nop", ALL, "", 0, 0},
    {D3DSIO_PHASE, "phase", PS_14, "", 0, 0},
    {D3DSIO_DCL, "dcl", FULL_MATHS, "N", 0, 0},
    {D3DSIO_DEF, "def", ALL, "F", 0, 0},
    {D3DSIO_DEFI, "defi", STATIC_FLOW, "I", 0, 0},
    {D3DSIO_DEFB, "defb", STATIC_FLOW, "B", 0, 0},

    {D3DSIO_TEX, "texld", PS_2_UP, "Dvs", 0, 0},
    {D3DSIO_TEXLDD, "texldd", PS_2X_UP, "Dvsvv", 0, 0},
    {D3DSIO_TEXLDL, "texldl", MODEL_3, "Dvs", 0, 0},
    {D3DSIO_TEXKILL, "texkill", PS, "K", 0, 0},
    {D3DSIO_TEX, "texld", PS_14, "Dv", OPCODE_SAMPLES, 0},
    {D3DSIO_TEXCOORD, "texcrd", PS_14, "Dt", 0, 0},
    {D3DSIO_TEXDEPTH, "texdepth", PS_14, "D", 0, 0},
    {D3DSIO_TEX, "tex", PS_11_13, "T", LOOKS_UP | OPCODE_PROJECTABLE, 0},
    {D3DSIO_TEXCOORD, "texcoord", PS_11_13, "T", OPCODE_USES_COORDINATES, 0},
    {D3DSIO_TEXBEM, "texbem", PS_11_13, "Tt", LOOKS_UP | OPCODE_PROJECTABLE, 0},
    {D3DSIO_TEXBEML, "texbeml", PS_11_13, "Tt", LOOKS_UP | OPCODE_PROJECTABLE, 0},
    {D3DSIO_TEXREG2AR, "texreg2ar", PS_11_13, "Tt", OPCODE_SAMPLES, 0},
    {D3DSIO_TEXREG2GB, "texreg2gb", PS_11_13, "Tt", OPCODE_SAMPLES, 0},
    {D3DSIO_TEXREG2RGB, "texreg2rgb", PS_12_13, "Tt", OPCODE_SAMPLES, 0},
    {D3DSIO_TEXDP3, "texdp3", PS_12_13, "Tt", OPCODE_USES_COORDINATES, 1},
    {D3DSIO_TEXDP3TEX, "texdp3tex", PS_12_13, "Tt", LOOKS_UP, 1},
    {D3DSIO_TEXM3x2PAD, "texm3x2pad", PS_11_13, "Tt", OPCODE_USES_COORDINATES, 0},
    {D3DSIO_TEXM3x2TEX, "texm3x2tex", PS_11_13, "Tt", LOOKS_UP, 2},
    {D3DSIO_TEXM3x2DEPTH, "texm3x2depth", BIT(PS_1_3), "Tt", OPCODE_USES_COORDINATES, 2},
    {D3DSIO_TEXM3x3PAD, "texm3x3pad", PS_11_13, "Tt", OPCODE_USES_COORDINATES, 0},
    {D3DSIO_TEXM3x3, "texm3x3", PS_12_13, "Tt", OPCODE_USES_COORDINATES, 3},
    {D3DSIO_TEXM3x3TEX, "texm3x3tex", PS_11_13, "Tt", LOOKS_UP, 3},
    {D3DSIO_TEXM3x3SPEC, "texm3x3spec", PS_11_13, "Ttv", LOOKS_UP, 3},
    {D3DSIO_TEXM3x3VSPEC, "texm3x3vspec", PS_11_13, "Tt", LOOKS_UP, 3},

    {D3DSIO_IF, "if", STATIC_FLOW, "b", OPCODE_FLOW, 0},
    {D3DSIO_IFC, "if", DYNAMIC_FLOW, "vv", OPCODE_FLOW | OPCODE_COMPARES, 0},
    {D3DSIO_ELSE, "else", STATIC_FLOW, "", OPCODE_FLOW, 0},
    {D3DSIO_ENDIF, "endif", STATIC_FLOW, "", OPCODE_FLOW, 0},
    {D3DSIO_REP, "rep", STATIC_FLOW, "i", OPCODE_FLOW, 0},
    {D3DSIO_ENDREP, "endrep", STATIC_FLOW, "", OPCODE_FLOW, 0},
    {D3DSIO_LOOP, "loop", VS_2_UP | PS_3, "ai", OPCODE_FLOW, 0},
    {D3DSIO_ENDLOOP, "endloop", VS_2_UP | PS_3, "", OPCODE_FLOW, 0},
    {D3DSIO_BREAK, "break", DYNAMIC_FLOW, "", OPCODE_FLOW, 0},
    {D3DSIO_BREAKC, "break", DYNAMIC_FLOW, "vv", OPCODE_FLOW | OPCODE_COMPARES, 0},
    {D3DSIO_BREAKP, "breakp", DYNAMIC_FLOW, "p", OPCODE_FLOW, 0},
    {D3DSIO_CALL, "call", STATIC_FLOW, "l", OPCODE_FLOW, 0},
    {D3DSIO_CALLNZ, "callnz", STATIC_FLOW, "lb", OPCODE_FLOW, 0},
    {D3DSIO_LABEL, "label", STATIC_FLOW, "l", OPCODE_FLOW, 0},
    {D3DSIO_RET, "ret", STATIC_FLOW, "", OPCODE_FLOW, 0},
};

/* clang-format off */
const struct register_info register_info[FILE_COUNT] = {
    /*                             vs 1_1   2_0   2_x   3_0  ps 1_1-1_4  2_0   2_x   3_0 */
    [FILE_TEMP]         = {"r",      { 12,   32,   32,   32, 2, 2, 2, 6,  32,   32,   32}, {NULL}},
    [FILE_INPUT]        = {"v",      { 16,   16,   16,   16, 2, 2, 2, 2,   2,    2,   10}, {NULL}},
    [FILE_FLOAT]        = {"c",      {256,  256,  256,  256, 8, 8, 8, 8,  32,   32,  224}, {NULL}},
    [FILE_INT]          = {"i",      {  0,   16,   16,   16, 0, 0, 0, 0,   0,   16,   16}, {NULL}},
    [FILE_BOOL]         = {"b",      {  0,   16,   16,   16, 0, 0, 0, 0,   0,   16,   16}, {NULL}},
    [FILE_ADDRESS]      = {"a",      {  1,    1,    1,    1, 0, 0, 0, 0,   0,    0,    0}, {NULL}},
    [FILE_LOOP]         = {"aL",     {  0,    1,    1,    1, 0, 0, 0, 0,   0,    0,    1}, {"aL"}},
    [FILE_PREDICATE]    = {"p",      {  0,    0,    1,    1, 0, 0, 0, 0,   0,    1,    1}, {NULL}},
    [FILE_TEXTURE]      = {"t",      {  0,    0,    0,    0, 4, 4, 4, 6,   8,    8,    0}, {NULL}},
    [FILE_SAMPLER]      = {"s",      {  0,    0,    0,    4, 0, 0, 0, 0,  16,   16,   16}, {NULL}},
    [FILE_PIXEL]        = {"vMisc",  {  0,    0,    0,    0, 0, 0, 0, 0,   0,    0,    2}, {"vPos", "vFace"}},
    [FILE_LABEL]        = {"l",      {  0, 2048, 2048, 2048, 0, 0, 0, 0,   0, 2048, 2048}, {NULL}},
    [FILE_RASTER_OUT]   = {"oRast",  {  3,    3,    3,    0, 0, 0, 0, 0,   0,    0,    0}, {"oPos", "oFog", "oPts"}},
    [FILE_COLOR_OUT]    = {"oD",     {  2,    2,    2,    0, 0, 0, 0, 0,   0,    0,    0}, {NULL}},
    [FILE_TEXCOORD_OUT] = {"oT",     {  8,    8,    8,    0, 0, 0, 0, 0,   0,    0,    0}, {NULL}},
    [FILE_OUTPUT]       = {"o",      {  0,    0,    0,   12, 0, 0, 0, 0,   0,    0,    0}, {NULL}},
    [FILE_TARGET]       = {"oC",     {  0,    0,    0,    0, 0, 0, 0, 0,   4,    4,    4}, {NULL}},
    [FILE_DEPTH]        = {"oDepth", {  0,    0,    0,    0, 0, 0, 0, 0,   1,    1,    1}, {"oDepth"}},
};
/* clang-format on */

static const struct version {
    uint32_t token;
    enum profile profile;
    const char *name;
} versions[] = {
    {0xfffe0100, VS_1_1, "vs_1_0"},  {0xfffe0101, VS_1_1, "vs_1_1"},  {0xfffe0200, VS_2_0, "vs_2_0"},
    {0xfffe0201, VS_2_X, "vs_2_x"},  {0xfffe02ff, VS_2_X, "vs_2_sw"}, {0xfffe0300, VS_3_0, "vs_3_0"},
    {0xfffe03ff, VS_3_0, "vs_3_sw"}, {0xffff0100, PS_1_1, "ps_1_0"},  {0xffff0101, PS_1_1, "ps_1_1"},
    {0xffff0102, PS_1_2, "ps_1_2"},  {0xffff0103, PS_1_3, "ps_1_3"},  {0xffff0104, PS_1_4, "ps_1_4"},
    {0xffff0200, PS_2_0, "ps_2_0"},  {0xffff0201, PS_2_X, "ps_2_x"},  {0xffff0300, PS_3_0, "ps_3_0"},
};

static const struct version *version_find(uint32_t token)
{
    for (size_t i = 0; i < COUNT_OF(versions); i++)
        if (versions[i].token == token)
            return &versions[i];
    return NULL;
}

enum profile profile_of(uint32_t version)
{
    const struct version *found = version_find(version);

    return found ? found->profile : PROFILE_COUNT;
}

const char *version_name(uint32_t version)
{
    const struct version *found = version_find(version);

    return found ? found->name : "an unknown version";
}

bool bytecode_version_exists(uint32_t version)
{
    return version_find(version);
}

const struct opcode *opcode_find(uint32_t code, enum profile profile, const struct opcode **any)
{
    *any = NULL;
    for (size_t i = 0; i < COUNT_OF(opcodes); i++) {
        if ((uint32_t)opcodes[i].code != code)
            continue;
        if (opcodes[i].profiles & BIT(profile))
            return &opcodes[i];
        *any = &opcodes[i];
    }
    return NULL;
}

struct phrase register_name(enum register_file file, uint32_t index)
{
    const struct register_info *info = &register_info[file];

    if (index < COUNT_OF(info->names) && info->names[index])
        return phrase("%s", info->names[index]);
    return phrase("%s%u", info->prefix, index);
}
