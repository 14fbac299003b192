#include "io/volumes/dicom/helper.h"

#include <stdlib.h>

enum {
    LARGEST_READ = 1 << 20
};

static mw_status start(mw_dicom_helper *helper, mw_error *error) {
    if (!helper->child) {
        helper->child =
            mw_child_start_sibling((const char *[]){"marchwind-dicom", "--serve", NULL});
    }
    if (!helper->child) {
        return MW_FAIL(error, MW_ERROR_FILE,
                       "it is DICOM, which needs the program marchwind-dicom beside this one; "
                       "install GDCM and build again");
    }
    return MW_OK;
}

static void stop(mw_dicom_helper *helper) {
    mw_child_destroy(helper->child);
    helper->child = NULL;
}

static uint64_t largest_result(const mw_dicom_request *request) {
    if (request->task == MW_DICOM_DESCRIBE) {
        return sizeof(mw_dicom_image) + MW_DICOM_MAX_FRAMES * sizeof(mw_dicom_frame);
    }
    return request->task == MW_DICOM_FETCH ? request->size : 0;
}

/* Serves its reads, up to the reply that ends the task. That stays a read if the talk breaks off.
 */
static mw_status serve(mw_dicom_helper *helper, mw_dicom_files *files, mw_dicom_reply *last,
                       mw_error *error) {
    mw_dicom_reply reply;
    MW_TRY(mw_list_reserve(&helper->result, LARGEST_READ, 1, error));
    while (mw_child_receive(helper->child, &reply, sizeof reply)) {
        if (reply.kind != MW_DICOM_READ) {
            *last = reply;
            break;
        }
        if (reply.size > LARGEST_READ || reply.size > files->size ||
            reply.offset > files->size - reply.size) {
            break;
        }

        void *bytes = helper->result.items;
        MW_TRY(mw_dicom_files_read(files, reply.offset, bytes, (size_t)reply.size, error));
        if (!mw_child_send(helper->child, bytes, (size_t)reply.size)) {
            break;
        }
    }
    return MW_OK;
}

mw_status mw_dicom_helper_ask(mw_dicom_helper *helper, mw_dicom_files *files,
                              mw_dicom_request request, bool *is_done, mw_error *error) {
    mw_dicom_reply reply = {.kind = MW_DICOM_READ};
    mw_status status = MW_OK;
    *is_done = false;
    request.file_size = files->size;
    MW_TRY(start(helper, error));
    if (mw_child_send(helper->child, &request, sizeof request)) {
        MW_TRY_OR_CLEAN_UP(serve(helper, files, &reply, error));
    }

    if (reply.kind == MW_DICOM_DONE && reply.size <= largest_result(&request)) {
        MW_TRY_OR_CLEAN_UP(mw_list_reserve(&helper->result, (size_t)reply.size, 1, error));
        helper->result.count = (size_t)reply.size;
        *is_done = mw_child_receive(helper->child, helper->result.items, helper->result.count);
    }

clean_up:
    if (!*is_done && reply.kind != MW_DICOM_FAILED) {
        stop(helper);
    }
    return status;
}

void mw_dicom_helper_release(mw_dicom_helper *helper) {
    stop(helper);
    free(helper->result.items);
}
