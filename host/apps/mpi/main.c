/* marchwind-mpi: each rank meshes a range of a volume's planes. */
#include "apps/mpi/output.h"
#include "apps/shared/arguments.h"
#include "apps/shared/console.h"
#include "apps/shared/options.h"
#include "device/device.h"
#include "io/json.h"
#include "io/volume_to_mesh/mesher.h"

#include <mpi.h>
#include <stdlib.h>
#include <string.h>

static const cli_command mesh = {"mesh",
                                 "VOLUME -o OUT.ply [OPTIONS]",
                                 "Turn a volume into a mesh, on all ranks of an MPI job",
                                 CLI_NEEDS_FILE,
                                 NULL,
                                 CLI_VOLUMES | CLI_SURFACE};

static int parse(char **words, cli_common *common) {
    const bool asks = words[0] && (strcmp(words[0], "--help") == 0 || strcmp(words[0], "-h") == 0);
    if (!asks && (!words[0] || strcmp(words[0], mesh.name) != 0)) {
        return cli_usage_error(NULL, "its only command is mesh");
    }

    const mw_option options[] = {
        {"-o", "OUT.ply", "The mesh", MW_OPTION_TEXT, .value = &common->job.output}, {0}};
    const int parsed = cli_parse(&mesh, words + !asks, options, common);
    if (parsed == CLI_CONTINUE && mw_wants_parts(&common->volume)) {
        return cli_usage_error(&mesh, "it writes one surface; --labels is for marchwind mesh");
    }
    if (parsed != CLI_CONTINUE ||
        (common->job.output && mw_has_suffix(common->job.output, ".ply"))) {
        return parsed;
    }
    return cli_usage_error(&mesh, "say where to write, as in -o mesh.ply; it writes only PLY");
}

/* Spreads the ranks on a computer over its best device and the others of the same kind and
 * platform. */
static const char *choose_device(const mpi_job *job, char number[16]) {
    mw_device_list list;
    int best = 0;
    if (mw_devices_list(&list, NULL) != MW_OK ||
        mw_devices_choose(&list, NULL, &best, NULL) != MW_OK) {
        return NULL;
    }

    int alike[MW_MAX_DEVICES] = {best};
    int count = 1;
    for (int i = 0; i < list.count; i++) {
        if (i != best && list.devices[i].platform == list.devices[best].platform &&
            list.devices[i].kind == list.devices[best].kind) {
            alike[count++] = i;
        }
    }
    snprintf(number, 16, "%d", alike[job->local_rank % count]);
    return number;
}

static mw_status write_part(void *job, const mw_mesh *part) {
    return mpi_write_ply(job, part);
}

static void warn_once(void *job, const char *message) {
    if (((const mpi_job *)job)->rank == 0) {
        cli_warn("%s", message);
    }
}

static void report(const mpi_job *job, const mw_context *context, const mw_mesher_result *result,
                   bool json) {
    double slowest = 0;
    MPI_Reduce(&result->extract_ms, &slowest, 1, MPI_DOUBLE, MPI_MAX, 0, MPI_COMM_WORLD);
    if (job->rank == 0 && json) {
        json_t *summary =
            json_pack("{s:[iii], s:f, s:I, s:I, s:i, s:f}", "dims", result->dims[0],
                      result->dims[1], result->dims[2], "iso", result->iso.value, "vertices",
                      (json_int_t)job->vertex_count, "triangles", (json_int_t)job->triangle_count,
                      "ranks", job->ranks, "extract_ms", slowest);
        cli_print_json(mw_json_add_device(summary, context));
        json_decref(summary);
    } else if (job->rank == 0) {
        printf("%s: %s vertices, %s triangles, from %d rank%s\n", job->output,
               mw_grouped(job->vertex_count).text, mw_grouped(job->triangle_count).text, job->ranks,
               job->ranks == 1 ? "" : "s");
    }
}

/* One failure ends all ranks, wherever they are. */
static void require(const mpi_job *job, mw_status status) {
    if (status != MW_OK) {
        fprintf(stderr, "%s: rank %d: %s\n", cli_program(), job->rank, job->error->message);
        mw_file_remove(job->draft);
        MPI_Abort(MPI_COMM_WORLD, EXIT_FAILED);
        exit(EXIT_FAILED);
    }
}

static void mesh_part(mpi_job *job, cli_common *common) {
    mw_volume *volume = NULL;
    require(job, mpi_prepare_output(job));
    require(job, mw_volume_open(common->file, &common->volume, &volume, job->error));

    char number[16];
    mw_context_def def = cli_context_def(common);
    if (!def.device) {
        def.device = choose_device(job, number);
    }

    mw_context *context = NULL;
    require(job, mw_context_create(&def, &context, job->error));
    job->error = &context->error;

    mw_mesher_job work = common->job;
    work.output = NULL;
    work.part = (mw_mesher_part){job->rank, job->ranks, job->local_ranks, write_part};
    work.warn = warn_once;
    work.listener = job;

    mw_mesher_result result;
    require(job, mw_mesher_run(context, volume, &work, &result));
    report(job, context, &result, common->json);
    mw_context_destroy(context);
    mw_volume_close(volume);
}

int main(int argc, char **argv) {
    argv = cli_set_up_process("marchwind-mpi", argv);
    int threads = 0;
    mw_error error;
    mpi_job job = {.error = &error};
    MPI_Comm local = MPI_COMM_NULL;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &threads);
    MPI_Comm_rank(MPI_COMM_WORLD, &job.rank);
    MPI_Comm_size(MPI_COMM_WORLD, &job.ranks);
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &local);
    MPI_Comm_rank(local, &job.local_rank);
    MPI_Comm_size(local, &job.local_ranks);
    MPI_Comm_free(&local);

    /* The first rank goes first, so that help and mistakes are printed once. */
    cli_common common = {.file = NULL};
    int parsed = CLI_CONTINUE;
    if (job.rank == 0) {
        parsed = parse(argv + 1, &common);
    }

    MPI_Bcast(&parsed, 1, MPI_INT, 0, MPI_COMM_WORLD);
    if (parsed == CLI_CONTINUE && job.rank != 0 && parse(argv + 1, &common) != CLI_CONTINUE) {
        MPI_Abort(MPI_COMM_WORLD, EXIT_USAGE);
    }
    if (parsed == CLI_CONTINUE) {
        job.output = common.job.output;
        mesh_part(&job, &common);
    }
    MPI_Finalize();
    return parsed == CLI_CONTINUE ? EXIT_DONE : parsed;
}
