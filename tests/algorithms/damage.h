#pragma once

#include <QtGlobal>

#ifdef Q_OS_UNIX
#include <sys/time.h>
#endif

namespace aerofuse::test {

/// The tests of damaged files take every tenth case, or all where `./run fuzz damage` asks for them.
inline int damageStride() {
    return qEnvironmentVariableIsSet("AEROFUSE_ALL_DAMAGE") ? 1 : 10;
}

/// Ends the program once it has used this much more processor time, which makes a hang a failure. Zero calls that off.
inline void allowSeconds([[maybe_unused]] int seconds) {
#ifdef Q_OS_UNIX
    const itimerval timer{{}, {seconds, 0}};
    setitimer(ITIMER_PROF, &timer, nullptr);
#endif
}

} // namespace aerofuse::test
