// A stand-in for a sound card, as tests/system/rig/cards.py describes it. The card is plugged in
// for as long as its file, cardN, is in the folder that TEMBLOR_TEST_CARDS names.
#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include <linux/ioctl.h>
#include <sound/asound.h>

namespace temblor::test {

// One way in which a card plays.
struct Mode {
  unsigned format = 0;
  unsigned bits = 0;  // That a sample takes up.
  unsigned channels = 0;
  unsigned rate = 0;
};

class Card {
 public:
  // Null if there is no such card.
  static std::unique_ptr<Card> Find(int number);
  static std::string Folder();
  Card(const Card&) = delete;
  Card& operator=(const Card&) = delete;
  ~Card();

  bool plugged() const;
  // Takes it for this object alone, among all processes.
  bool Lock();

  int number() const { return number_; }
  const std::string& text(const std::string& key) const { return facts_.at(key); }
  double value(const std::string& key) const { return std::stod(text(key)); }
  const std::vector<Mode>& modes() const { return modes_; }
  std::string status_path() const { return Folder() + "/" + text("label") + ".status"; }

  void Describe(snd_ctl_card_info& info) const;
  void Describe(snd_pcm_info& info) const;

 private:
  Card(int number, int file);

  int number_;
  int file_;
  std::map<std::string, std::string> facts_;
  std::vector<Mode> modes_;
};

// An open file of /dev/snd. Like the kernel's, its calls fail with a negative errno.
class DeviceFile {
 public:
  virtual ~DeviceFile() = default;
  virtual int Ioctl(unsigned long request, void* argument) = 0;
  // Waits until there is room for sound. Gives poll's events, or 0 if the time is up.
  virtual short Poll(int /*timeout_ms*/) { return 0; }
};

}  // namespace temblor::test
