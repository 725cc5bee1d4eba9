#define LOG_CHANNEL CHANNEL_SHADER
#include "api/factory/validator.h"

#include "api/object/object.h"
#include "shader/bytecode.h"
#include "support/memory.h"
#include "support/log/calls.h"

#include <stdlib.h>

/* The numbers that Windows gives these faults. Any other fault in a shader has that of a bad operand. */
enum message_id {
    MESSAGE_BEGIN_OUT_OF_ORDER = 0xeb,
    MESSAGE_VERSION_LENGTH = 0xef,
    MESSAGE_VERSION_UNKNOWN = 0xf0,
    MESSAGE_BAD_DECLARATION = 0x12c,
    MESSAGE_BAD_OPERAND = 0x167
};

enum {
    MESSAGE_IS_ERROR = 2
};

enum validator_phase {
    PHASE_IDLE,
    PHASE_READING,
    /* Lasts for good, as on Windows. */
    PHASE_BROKEN
};

typedef HRESULT(WINAPI *validator_callback)(const char *file, int line, uintptr_t severity, uintptr_t id,
                                            const char *message, void *context);

struct validator {
    const struct validator_methods *methods;
    _Atomic uint32_t references;
    enum validator_phase phase;
    validator_callback callback;
    void *context;
    uint32_t *tokens;
    uint32_t token_count, token_capacity;
    bool found_fault;
    /* Its text stays readable after the callback has returned. */
    struct bytecode_error error;
};

struct validator_methods {
    HRESULT(WINAPI *QueryInterface)(struct validator *validator, REFIID iid, void **out);
    ULONG(WINAPI *AddRef)(struct validator *validator);
    ULONG(WINAPI *Release)(struct validator *validator);
    HRESULT(WINAPI *Begin)(struct validator *validator, validator_callback callback, void *context, uintptr_t flags);
    HRESULT(WINAPI *Instruction)
    (struct validator *validator, const char *file, int line, const uint32_t *tokens, UINT count);
    HRESULT(WINAPI *End)(struct validator *validator);
};

static void report(struct validator *validator, const char *file, int line, enum message_id id, const char *message)
{
    CALLOUT();

    WARN("the shader validator reports: %s", message);
    validator->found_fault = true;
    if (validator->callback)
        validator->callback(file, line, MESSAGE_IS_ERROR, id, message, validator->context);
}

static HRESULT WINAPI validator_QueryInterface(struct validator *validator, REFIID iid, void **out)
{
    static const GUID *const iids[] = {NULL};

    TRACE("validator, %s", guid_text(iid));
    return query_interface(validator, iids, iid, out);
}

static ULONG WINAPI validator_AddRef(struct validator *validator)
{
    TRACE("validator");
    return ++validator->references;
}

static ULONG WINAPI validator_Release(struct validator *validator)
{
    const ULONG references = --validator->references;

    TRACE("validator");
    if (!references) {
        free(validator->tokens);
        free(validator);
    }
    return references;
}

static HRESULT WINAPI validator_Begin(struct validator *validator, validator_callback callback, void *context,
                                      uintptr_t flags)
{
    TRACE("validator, flags %#x", (unsigned)flags);

    validator->callback = callback;
    validator->context = context;
    if (validator->phase != PHASE_IDLE) {
        validator->phase = PHASE_BROKEN;
        report(validator, NULL, 0, MESSAGE_BEGIN_OUT_OF_ORDER, "Begin was called before the last shader was complete");
        return E_FAIL;
    }
    validator->phase = PHASE_READING;
    validator->token_count = 0;
    validator->found_fault = false;
    return S_OK;
}

static bool check_version(struct validator *validator, const uint32_t *tokens, UINT count)
{
    if (count != 1)
        report(validator, NULL, -1, MESSAGE_VERSION_LENGTH, "the version must be a single token");
    if (!bytecode_version_exists(tokens[0]))
        report(validator, NULL, 0, MESSAGE_VERSION_UNKNOWN, "the first token is no shader version");
    return !validator->found_fault;
}

static HRESULT WINAPI validator_Instruction(struct validator *validator, const char *file, int line,
                                            const uint32_t *tokens, UINT count)
{
    TRACE("validator, line %d, %u tokens", line, count);

    if (validator->phase != PHASE_READING)
        return REFUSE(E_FAIL, "no shader has been begun");
    if (!tokens || !count || count > MAX_SHADER_TOKENS - validator->token_count)
        return REFUSE(E_FAIL, "there are no tokens, or more than %d in the shader", MAX_SHADER_TOKENS);

    if (!validator->token_count) {
        if (!check_version(validator, tokens, count)) {
            validator->phase = PHASE_BROKEN;
            return E_FAIL;
        }
    } else if (!bytecode_check_instruction(validator->tokens[0], tokens, count, &validator->error)) {
        report(validator, file, line,
               (tokens[0] & D3DSI_OPCODE_MASK) == D3DSIO_DCL ? MESSAGE_BAD_DECLARATION : MESSAGE_BAD_OPERAND,
               validator->error.cause);
    }

    if (!array_reserve(&validator->tokens, &validator->token_capacity, validator->token_count + count, sizeof(*tokens)))
        return OUT_OF_MEMORY();
    memcpy(validator->tokens + validator->token_count, tokens, count * sizeof(*tokens));
    validator->token_count += count;
    return S_OK;
}

static HRESULT WINAPI validator_End(struct validator *validator)
{
    TRACE("validator");

    if (validator->phase != PHASE_READING)
        return REFUSE(E_FAIL, "no shader has been begun");
    validator->phase = PHASE_IDLE;
    if (validator->found_fault || !validator->token_count)
        return REFUSE(E_FAIL, "the shader is faulty or empty");

    const struct bytecode_limits limits = {
        .type = validator->tokens[0] >> 16 == D3DPS_VERSION(0, 0) >> 16 ? SHADER_PIXEL : SHADER_VERTEX,
        .max_major = 3,
        .software_vertices = true,
        .max_tokens = validator->token_count,
    };
    struct bytecode *code;
    const HRESULT result = bytecode_decode(validator->tokens, &limits, &code, &validator->error);

    bytecode_free(code);
    if (result != D3DERR_INVALIDCALL)
        return result;
    report(validator, NULL, 0, MESSAGE_BAD_OPERAND, validator->error.cause);
    return E_FAIL;
}

void *shader_validator_create(void)
{
    static const struct validator_methods methods = {validator_QueryInterface, validator_AddRef,      validator_Release,
                                                     validator_Begin,          validator_Instruction, validator_End};
    struct validator *validator = calloc(1, sizeof(*validator));

    if (validator) {
        validator->methods = &methods;
        validator->references = 1;
    }
    return validator;
}
