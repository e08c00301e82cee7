// The C behind resource.js. A resource is a read-only host buffer that points into the image.
#include "mote_image.h"
#include "xsAll.h"

static char *name_argument(txMachine *the)
{
    if (mxArgc < 1)
        mxTypeError("a resource's name is required");
    return fxToString(the, mxArgv(0));
}

void mote_resource_destructor(void *data)
{
    (void)data;
}

void mote_resource_construct(txMachine *the)
{
    mote_record resource;
    char *name = name_argument(the);
    if (!mote_image_find(the->context, MOTE_RECORD_RESOURCE, name, &resource))
        mxURIError("Resource not found: %s", name);
    fxSetHostBuffer(the, mxThis, (void *)resource.data, (txSize)resource.size);
    fxPetrifyHostBuffer(the, mxThis);
}

void mote_resource_exists(txMachine *the)
{
    mote_record resource;
    bool exists = mote_image_find(the->context, MOTE_RECORD_RESOURCE, name_argument(the), &resource);
    fxBoolean(the, mxResult, exists);
}

void mote_resource_byte_length(txMachine *the)
{
    fxInteger(the, mxResult, fxGetHostBufferLength(the, mxThis));
}

void mote_resource_name_at(txMachine *the)
{
    mote_record resource = {0};
    for (txInteger index = fxToInteger(the, mxArgv(0)); index >= 0; index--)
        if (!mote_image_next(the->context, MOTE_RECORD_RESOURCE, &resource))
            return;
    fxStringX(the, mxResult, (txString)resource.name);
}
