#pragma once

#include <cstddef>
#include <functional>
#include <string>

namespace aerofuse {

/// Fills a buffer with up to `size` bytes and returns their number; 0 at the end. Throws where it cannot read.
using ByteReader = std::function<std::size_t(char* buffer, std::size_t size)>;

/// Turns a stream of UTF-8, UTF-16 or Windows-1252 into UTF-8. UTF-16 is known by its byte-order mark or its zero
/// bytes; otherwise each byte that is not valid UTF-8 is taken as Windows-1252.
class TextDecoder {
public:
    explicit TextDecoder(ByteReader read) : read_(std::move(read)) {}

    /// Appends the next stretch of text. False at the end. Throws an InputError for a binary file.
    bool appendTo(std::string& decoded);
    /// What has been seen so far.
    std::string encodingName() const;

private:
    enum class Encoding { unknown, bytes, littleEndian, bigEndian };
    void detectEncoding();
    /// Both return the number of pending bytes used; a character cut by the end of the block waits for the next.
    std::size_t decodeBytes(std::string& decoded);
    std::size_t decodeUtf16(std::string& decoded) const;

    ByteReader read_;
    std::string pending_;
    Encoding encoding_ = Encoding::unknown;
    bool ended_ = false;
    bool sawWindows1252_ = false;
};

} // namespace aerofuse
