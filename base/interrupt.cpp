#include "base/interrupt.hpp"

#include <unistd.h>

#include <atomic>
#include <csignal>
#include <cstring>

namespace kingpost {
namespace {

std::atomic<const char*> unfinishedFile;
std::atomic<const char*> farewell;
std::atomic<pid_t> speaker;

void onInterrupt(int number) {
  if (const char* file = unfinishedFile) unlink(file);
  // Workers get the signal too, and keep quiet.
  if (getpid() == speaker) {
    [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, farewell, std::strlen(farewell));
  }
  std::signal(number, SIG_DFL);
  std::raise(number);
}

}  // namespace

void announceInterrupts(const char* message) {
  farewell = message;
  speaker = getpid();
  struct sigaction action {};
  for (const int number : {SIGINT, SIGTERM}) {
    // A signal that the caller has turned off stays so.
    sigaction(number, nullptr, &action);
    if (action.sa_handler == SIG_IGN) continue;
    action.sa_handler = onInterrupt;
    sigaction(number, &action, nullptr);
  }
}

RemovedOnInterrupt::RemovedOnInterrupt(const Path& file) { unfinishedFile = file.c_str(); }

RemovedOnInterrupt::~RemovedOnInterrupt() { unfinishedFile = nullptr; }

}  // namespace kingpost
