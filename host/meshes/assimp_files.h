/* Has Assimp open a model's buffers and materials as we open any file: behind the fence. */
#ifndef MW_MESHES_ASSIMP_FILES_H
#define MW_MESHES_ASSIMP_FILES_H

#include <assimp/cfileio.h>

struct aiFileIO mw_assimp_files(void);

#endif
