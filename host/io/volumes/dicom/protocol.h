/*
 * What Marchwind and its program marchwind-dicom say to each other.
 *
 * That program holds GDCM, which can abort, hang or exhaust the memory on a damaged file. It opens
 * no file itself: it asks for the bytes that it needs. And it answers only with the fields below,
 * so no patient's detail can reach a mesh or a message.
 */
#ifndef MW_IO_VOLUMES_DICOM_PROTOCOL_H
#define MW_IO_VOLUMES_DICOM_PROTOCOL_H

#include <stdint.h>

enum {
    MW_DICOM_UID_SIZE = 72,
    MW_DICOM_MAX_FRAMES = 1000000
};

typedef enum mw_dicom_task {
    MW_DICOM_DESCRIBE, /* The result is an mw_dicom_image, and then an mw_dicom_frame for each. */
    MW_DICOM_DECODE,   /* Unpacks the file's pixels, and keeps them. There is no result. */
    MW_DICOM_FETCH     /* The result is a range of those. */
} mw_dicom_task;

typedef struct mw_dicom_request {
    uint64_t task;
    uint64_t file_size;
    uint64_t offset, size; /* To decode, `size` is that of all the pixels. */
} mw_dicom_request;

typedef enum mw_dicom_reply_kind {
    MW_DICOM_READ,  /* It wants a range of the file, and will then reply again. */
    MW_DICOM_DONE,  /* `size` bytes of result follow. */
    MW_DICOM_FAILED /* The file is damaged, or its compression is not known. */
} mw_dicom_reply_kind;

typedef struct mw_dicom_reply {
    uint64_t kind;
    uint64_t offset, size;
} mw_dicom_reply;

enum {
    MW_DICOM_SIGNED = 1,
    MW_DICOM_SCOUT = 2,
    MW_DICOM_MOSAIC = 4,
    MW_DICOM_LOOKUP_TABLE = 8
};

/* A number that the file lacks is NaN. */
typedef struct mw_dicom_image {
    char series_uid[MW_DICOM_UID_SIZE], instance_uid[MW_DICOM_UID_SIZE];
    char modality[16];
    double series_number, instance_number;
    double padding[2];
    uint32_t frames; /* 0 if it has no grey pixels, as a report has not. */
    uint32_t columns, rows, bits_allocated, bits_stored;
    uint32_t flags;
} mw_dicom_image;

typedef struct mw_dicom_frame {
    double position[3];
    double orientation[6]; /* Along a row, and down a column. */
    double spacing[2];     /* Between rows, and between columns. */
    double gap;            /* What the file says of the distance between slices. */
    double slope, intercept;
    double time;
} mw_dicom_frame;

#endif
