#include "tests/sound-cards/card.h"

#include <cstdlib>
#include <sstream>

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

namespace temblor::test {
namespace {

template <size_t kSize>
void Copy(const std::string& from, unsigned char (&to)[kSize]) {
  to[from.copy(reinterpret_cast<char*>(to), kSize - 1)] = 0;
}

}  // namespace

std::string Card::Folder() {
  const char* folder = std::getenv("TEMBLOR_TEST_CARDS");
  return folder == nullptr ? "/nonexistent" : folder;
}

std::unique_ptr<Card> Card::Find(int number) {
  const int file =
      open((Folder() + "/card" + std::to_string(number)).c_str(), O_RDONLY | O_CLOEXEC);
  return file < 0 ? nullptr : std::unique_ptr<Card>(new Card(number, file));
}

Card::Card(int number, int file) : number_(number), file_(file) {
  std::string all(1 << 14, '\0');
  all.resize(std::max<ssize_t>(0, read(file, all.data(), all.size())));
  std::istringstream lines(all);
  for (std::string key, rest; std::getline(lines, key, '=') && std::getline(lines, rest);) {
    facts_[key] = rest;
  }
  std::istringstream modes(text("modes"));
  for (Mode mode; modes >> mode.format >> mode.bits >> mode.channels >> mode.rate;) {
    modes_.push_back(mode);
  }
}

Card::~Card() { close(file_); }

bool Card::plugged() const {
  struct stat facts {};
  return fstat(file_, &facts) == 0 && facts.st_nlink > 0;
}

bool Card::Lock() { return flock(file_, LOCK_EX | LOCK_NB) == 0; }

void Card::Describe(snd_ctl_card_info& info) const {
  info = {.card = number_};
  Copy(text("id"), info.id);
  Copy(text("driver"), info.driver);
  Copy(text("name"), info.name);
  Copy(text("long_name"), info.longname);
}

void Card::Describe(snd_pcm_info& info) const {
  info = {.stream = SNDRV_PCM_STREAM_PLAYBACK,
          .card = value("hardware") != 0 ? number_ : -1,
          .subdevices_count = 1};
  Copy(text("device_name"), info.name);
}

}  // namespace temblor::test
