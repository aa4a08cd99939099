#include "algorithms/framework/exception_message.h"

#include <qgsexception.h>

#include <stdexcept>

namespace aerofuse {

QString messageOfCurrentException() {
    constexpr const char* tooLarge = "The job does not fit in memory. Split it by area or by dates.";
    try {
        throw;
    } catch (const QgsException& error) {
        return error.what();
    } catch (const std::bad_alloc&) {
        return tooLarge;
    } catch (const std::length_error&) {
        return tooLarge;
    } catch (const std::exception& error) {
        return QString::fromUtf8(error.what());
    } catch (...) {
        return "Aerofuse failed for an unknown reason.";
    }
}

} // namespace aerofuse
