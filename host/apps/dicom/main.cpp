/* marchwind-dicom: reads DICOM for Marchwind, through GDCM. protocol.h says why it is a program of
 * its own. */
#include "apps/dicom/tags.h"

extern "C" {
#include "base/platform/process.h"
}

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <gdcmPixmapReader.h>
#include <gdcmTrace.h>
#include <istream>
#include <set>

namespace {

/* What a task may use: a fixed amount, and more for each byte of the file and of its pixels. */
const uint64_t BASE_MEMORY = 512 << 20;
const uint64_t MEMORY_PER_BYTE = 12;
const uint64_t BASE_SECONDS = 10;
const uint64_t BYTES_PER_SECOND = 1 << 19;

const uint32_t PIXEL_DATA = 0x7fe00010;

void send(const void *bytes, size_t size) {
    if (size > 0 && fwrite(bytes, 1, size, stdout) != size) {
        exit(EXIT_FAILURE);
    }
}

void reply(mw_dicom_reply_kind kind, uint64_t offset, uint64_t size) {
    const mw_dicom_reply message = {kind, offset, size};
    send(&message, sizeof message);
}

/* The file, fetched from Marchwind a block at a time. */
class RemoteFile : public std::streambuf {
  public:
    explicit RemoteFile(uint64_t file_size) : size(file_size) {
    }

    /* GDCM fills pixels that are missing with zeros, and says nothing. */
    bool is_cut_short() const {
        return ran_out;
    }

  protected:
    int_type underflow() override {
        start = position();
        const size_t count = start < size ? std::min<uint64_t>(block.size(), size - start) : 0;
        setg(block.data(), block.data(), block.data() + count);
        if (count == 0) {
            return traits_type::eof();
        }

        reply(MW_DICOM_READ, start, count);
        if (fflush(stdout) != 0 || fread(block.data(), 1, count, stdin) != count) {
            exit(EXIT_FAILURE);
        }
        return traits_type::to_int_type(block[0]);
    }

    /* It finds the end of a whole file by failing to read the next tag. */
    std::streamsize xsgetn(char *bytes, std::streamsize wanted) override {
        const std::streamsize count = std::streambuf::xsgetn(bytes, wanted);
        ran_out = ran_out || (count < wanted && wanted > 8);
        return count;
    }

    pos_type seekoff(off_type offset, std::ios::seekdir from, std::ios::openmode mode) override {
        if (from != std::ios::beg) {
            offset += static_cast<off_type>(from == std::ios::cur ? position() : size);
        }
        return seekpos(offset, mode);
    }

    pos_type seekpos(pos_type place, std::ios::openmode /* mode */) override {
        const auto wanted = static_cast<uint64_t>(place);
        if (place < 0) {
            return -1;
        }
        if (wanted >= start && wanted - start <= static_cast<uint64_t>(egptr() - eback())) {
            setg(eback(), eback() + (wanted - start), egptr());
        } else {
            start = wanted;
            setg(block.data(), block.data(), block.data());
        }
        return place;
    }

  private:
    bool ran_out = false;
    uint64_t position() const {
        return start + static_cast<uint64_t>(gptr() - eback());
    }

    uint64_t size;
    uint64_t start = 0;
    std::vector<char> block = std::vector<char>(1 << 17);
};

bool describe(const mw_dicom_request &request) {
    RemoteFile file(request.file_size);
    std::istream stream(&file);
    gdcm::Reader reader;
    reader.SetStream(stream);
    if (!reader.ReadUpToTag(gdcm::Tag(PIXEL_DATA), {gdcm::Tag(PIXEL_DATA)})) {
        return false;
    }

    const gdcm::DataSet &data = reader.GetFile().GetDataSet();
    const mw_dicom_image image = describe_image(data);
    const std::vector<mw_dicom_frame> frames = describe_frames(data, image.frames);
    reply(MW_DICOM_DONE, 0, sizeof image + frames.size() * sizeof(mw_dicom_frame));
    send(&image, sizeof image);
    send(frames.data(), frames.size() * sizeof(mw_dicom_frame));
    return true;
}

bool decode(const mw_dicom_request &request, std::vector<char> &pixels) {
    RemoteFile file(request.file_size);
    std::istream stream(&file);
    gdcm::PixmapReader reader;
    reader.SetStream(stream);
    if (!reader.Read()) {
        return false;
    }

    const gdcm::Pixmap &image = reader.GetPixmap();
    const gdcm::ByteValue *plain = image.GetDataElement().GetByteValue();
    const bool is_deflated = reader.GetFile().GetHeader().GetDataSetTransferSyntax().IsEncoded();
    if ((file.is_cut_short() && !is_deflated) || (plain && plain->GetLength() < request.size)) {
        return false;
    }

    /* Programs disagree on the order of the halves of such a sample. */
    const bool is_big_endian = reader.GetFile().GetHeader().GetDataSetTransferSyntax() ==
                               gdcm::TransferSyntax::ExplicitVRBigEndian;
    if (is_big_endian && image.GetPixelFormat().GetBitsAllocated() > 16) {
        return false;
    }

    pixels.resize(request.size);
    if (image.GetBufferLength() != request.size || !image.GetBuffer(pixels.data())) {
        return false;
    }
    reply(MW_DICOM_DONE, 0, 0);
    return true;
}

bool fetch(const mw_dicom_request &request, const std::vector<char> &pixels) {
    if (request.offset > pixels.size() || request.size > pixels.size() - request.offset) {
        return false;
    }
    reply(MW_DICOM_DONE, 0, request.size);
    send(pixels.data() + request.offset, request.size);
    return true;
}

bool carry_out(const mw_dicom_request &request, std::vector<char> &pixels) {
    const uint64_t bytes = request.file_size + request.size;
    mw_process_limit(BASE_MEMORY + MEMORY_PER_BYTE * bytes + pixels.capacity(),
                     BASE_SECONDS + bytes / BYTES_PER_SECOND);
    try {
        switch (request.task) {
        case MW_DICOM_DESCRIBE:
            return describe(request);
        case MW_DICOM_DECODE:
            return decode(request, pixels);
        default:
            return fetch(request, pixels);
        }
    } catch (...) {
        return false;
    }
}

} // namespace

int main(int argc, char **argv) {
    mw_process_set_up(argv);
    if (argc != 2 || std::string(argv[1]) != "--serve") {
        fputs("marchwind-dicom reads DICOM for marchwind, which starts it. Try: marchwind mesh "
              "FOLDER\n",
              stderr);
        return 2;
    }

    gdcm::Trace::WarningOff();
    gdcm::Trace::ErrorOff();
    std::vector<char> pixels;
    for (mw_dicom_request request; fread(&request, sizeof request, 1, stdin) == 1; fflush(stdout)) {
        if (!carry_out(request, pixels)) {
            reply(MW_DICOM_FAILED, 0, 0);
        }
    }
    return 0;
}
