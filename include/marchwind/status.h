/** How calls report failure. The library never prints, exits or aborts. */
#ifndef MARCHWIND_STATUS_H
#define MARCHWIND_STATUS_H

typedef enum mw_status {
    MW_OK = 0,
    MW_ERROR_ARGUMENT,  /**< A value is missing or out of range. Nothing was changed. */
    MW_ERROR_MEMORY,    /**< The host or the device has no room for the work. */
    MW_ERROR_NO_DEVICE, /**< OpenCL has no device at all. MW_BACKEND_REFERENCE still works. */
    MW_ERROR_DEVICE,    /**< The driver refused a call. */
    MW_ERROR_FILE,      /**< A file cannot be read, understood or written. */
    MW_ERROR_UNSTABLE   /**< A simulation blew up. It keeps its last good state. */
} mw_status;

/** A failure, with a message for the user that names the field, its value and the limit. */
typedef struct mw_error {
    mw_status status;
    char message[1024];
} mw_error;

#endif
