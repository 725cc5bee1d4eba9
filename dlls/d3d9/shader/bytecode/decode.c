/* From a program's tokens to a checked shader. */
#include "shader/bytecode/decoder.h"
#include "support/hash.h"
#include "support/memory.h"

#include <stdlib.h>

static bool check_version(const uint32_t *tokens, const struct bytecode_limits *limits, struct bytecode_error *error)
{
    if (!limits->max_tokens)
        return REJECT_AT(error, 0, "the shader is empty");

    const enum profile profile = profile_of(tokens[0]);

    if (profile == PROFILE_COUNT)
        return REJECT_AT(error, 0, "0x%08x is no shader version", tokens[0]);
    if ((profile <= VS_3_0) != (limits->type == SHADER_VERTEX))
        return REJECT_AT(error, 0, "%s is not a %s shader", version_name(tokens[0]),
                         limits->type == SHADER_VERTEX ? "vertex" : "pixel");
    if (D3DSHADER_VERSION_MAJOR(tokens[0]) > limits->max_major)
        return REJECT_AT(error, 0, "%s is beyond the device's shader model %u", version_name(tokens[0]),
                         limits->max_major);
    if (D3DSHADER_VERSION_MINOR(tokens[0]) == 0xff && !limits->software_vertices)
        return REJECT_AT(error, 0, "%s needs software vertex processing", version_name(tokens[0]));
    return true;
}

static bool is_comment(uint32_t token)
{
    return (token & (D3DSI_OPCODE_MASK | BIT(31))) == D3DSIO_COMMENT;
}

/* Stops at the next instruction or at the end token. */
static bool skip_comments(struct token_reader *reader)
{
    while (reader->position < reader->count && is_comment(reader->tokens[reader->position]))
        reader->position +=
            1 + ((reader->tokens[reader->position] & D3DSI_COMMENTSIZE_MASK) >> D3DSI_COMMENTSIZE_SHIFT);
    if (reader->position < reader->count)
        return true;
    return REJECT_AT(reader->error, reader->count * sizeof(uint32_t), "there is no end token in the first %u tokens",
                     (uint32_t)reader->count);
}

static HRESULT read_instructions(struct token_reader *reader, struct bytecode *code)
{
    uint32_t capacity = 0;

    while (skip_comments(reader)) {
        if (reader->tokens[reader->position] == D3DSIO_END) {
            code->token_count = reader->position + 1;
            return D3D_OK;
        }
        if (code->instruction_count == MAX_SHADER_INSTRUCTIONS) {
            describe_fault(reader->error, reader->position * sizeof(uint32_t), "there are more than %d instructions",
                           MAX_SHADER_INSTRUCTIONS);
            break;
        }
        if (!array_reserve(&code->instructions, &capacity, code->instruction_count + 1, sizeof(struct instruction)))
            return E_OUTOFMEMORY;
        if (!parse_instruction(reader, &code->instructions[code->instruction_count++]))
            break;
    }
    return D3DERR_INVALIDCALL;
}

static HRESULT fill_in(struct bytecode *code, const uint32_t *tokens, const struct bytecode_limits *limits,
                       struct bytecode_error *error)
{
    struct token_reader reader = {
        .tokens = tokens,
        .position = 1,
        .count = limits->max_tokens < MAX_SHADER_TOKENS ? limits->max_tokens : MAX_SHADER_TOKENS,
        .version = tokens[0],
        .profile = profile_of(tokens[0]),
        .software_vertices = limits->software_vertices,
        .error = error,
    };
    const HRESULT result = read_instructions(&reader, code);

    if (result != D3D_OK)
        return result;

    const size_t size = code->token_count * sizeof(uint32_t);

    code->tokens = malloc(size);
    if (!code->tokens)
        return E_OUTOFMEMORY;
    memcpy(code->tokens, tokens, size);
    code->type = limits->type;
    code->major = D3DSHADER_VERSION_MAJOR(tokens[0]);
    code->minor = D3DSHADER_VERSION_MINOR(tokens[0]);
    code->hash = hash_bytes(tokens, size, 0) | 1;
    return check_structure(code, error) && collect_interface(code, error) ? D3D_OK : D3DERR_INVALIDCALL;
}

HRESULT bytecode_decode(const uint32_t *tokens, const struct bytecode_limits *limits, struct bytecode **out,
                        struct bytecode_error *error)
{
    *out = NULL;
    if (!check_version(tokens, limits, error))
        return D3DERR_INVALIDCALL;

    struct bytecode *code = calloc(1, sizeof(*code));
    const HRESULT result = code ? fill_in(code, tokens, limits, error) : E_OUTOFMEMORY;

    if (FAILED(result))
        bytecode_free(code);
    else
        *out = code;
    return result;
}

bool bytecode_check_instruction(uint32_t version, const uint32_t *tokens, size_t count, struct bytecode_error *error)
{
    struct token_reader reader = {tokens, 0, count, version, profile_of(version), true, error};
    struct instruction instruction;

    return is_comment(tokens[0]) || tokens[0] == D3DSIO_END || parse_instruction(&reader, &instruction);
}

void bytecode_free(struct bytecode *code)
{
    if (!code)
        return;
    free(code->instructions);
    free(code->tokens);
    free(code);
}
