; Stands in for eeldesk.exe under Wine: notes its arguments, then runs while C:\hold exists.
Target ${TARGET}
OutFile "${OUTPUT}"
RequestExecutionLevel user
SilentInstall silent
!include FileFunc.nsh
!include LogicLib.nsh

Section
  ${GetParameters} $1
  FileOpen $0 C:\started.part w
  FileWriteUTF16LE $0 "$EXEPATH $1"
  FileClose $0
  Rename C:\started.part C:\started
  ${DoWhile} ${FileExists} C:\hold
    Sleep 100
  ${Loop}
SectionEnd
