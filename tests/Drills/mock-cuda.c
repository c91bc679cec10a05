/* Stands in for NVIDIA's driver, with one device that has the fault named by MOCK_CUDA_FAULT. It runs no kernel, so a
   device without another fault gives wrong results. */
#include <stdlib.h>
#include <string.h>

enum { SUCCESS = 0, OUT_OF_MEMORY = 2, NO_DEVICE = 100, LAUNCH_FAILED = 719, DRIVER_MISMATCH = 803 };

static int has(const char *fault) { return strcmp(getenv("MOCK_CUDA_FAULT"), fault) == 0; }
static int give(int *to, int value) { *to = value; return SUCCESS; }
static int give_handle(void **to) { *to = (void *)1; return SUCCESS; }

/* After a failed launch, a real context answers every call with that error. */
static int sticky = SUCCESS;

int cuInit(int flags) { return has("absent") ? NO_DEVICE : has("driver") ? DRIVER_MISMATCH : SUCCESS; }
int cuDriverGetVersion(int *version) { return give(version, 12000); }
int cuGetErrorString(int error, const char **text) {
    *text = error == OUT_OF_MEMORY ? "out of memory" : "unspecified launch failure";
    return SUCCESS;
}

int cuDeviceGetCount(int *count) { return give(count, 1); }
int cuDeviceGet(int *device, int ordinal) { return give(device, 0); }
int cuDeviceGetName(char *name, int length, int device) { strncpy(name, "Mock", length); return SUCCESS; }
int cuDeviceTotalMem_v2(size_t *bytes, int device) { *bytes = 1ul << 30; return SUCCESS; }
int cuDeviceGetAttribute(int *value, int attribute, int device) {
    enum { WARP_SIZE = 10, CAPABILITY_MAJOR = 75, CAPABILITY_MINOR = 76 };
    return give(value, attribute == WARP_SIZE ? 32 : attribute == CAPABILITY_MAJOR ? 7 : attribute == CAPABILITY_MINOR ? 0 : 1024);
}

int cuCtxCreate_v2(void **context, int flags, int device) { return has("context") ? OUT_OF_MEMORY : give_handle(context); }
int cuCtxDestroy_v2(void *context) { return SUCCESS; }
int cuCtxSetCurrent(void *context) { return SUCCESS; }
int cuCtxSynchronize(void) { return sticky; }
int cuCtxGetCacheConfig(int *config) { return give(config, 0); }
int cuCtxGetSharedMemConfig(int *config) { return give(config, 0); }
int cuStreamSynchronize(void *stream) { return sticky; }

int cuModuleLoadDataEx(void **module, const char *code, int count, void *options, void *values) { return give_handle(module); }
int cuModuleUnload(void *module) { return SUCCESS; }
int cuModuleGetFunction(void **function, void *module, const char *name) { return give_handle(function); }
int cuOccupancyMaxPotentialBlockSize(int *grid, int *block, void *function, void *shared, size_t bytes, int limit) {
    *grid = 1;
    return give(block, 64);
}
int cuLaunchKernel(void) { sticky = has("launch") ? LAUNCH_FAILED : SUCCESS; return SUCCESS; }

int cuMemAlloc_v2(void **memory, size_t bytes) {
    if (has("memory")) return OUT_OF_MEMORY;
    *memory = calloc(bytes, 1);
    return SUCCESS;
}
int cuMemFree_v2(void *memory) { free(memory); return sticky; }
int cuMemcpyAsync(void *to, const void *from, size_t bytes, void *stream) { memcpy(to, from, bytes); return sticky; }
int cuMemHostRegister_v2(void *memory, size_t bytes, int flags) { return SUCCESS; }
int cuMemHostUnregister(void *memory) { return SUCCESS; }
int cuMemHostGetDevicePointer_v2(void **device, void *host, int flags) { *device = host; return SUCCESS; }
