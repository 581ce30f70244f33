<?xml version="1.0" encoding="utf-8"?>
<RelativeLayout xmlns:android="http://schemas.android.com/apk/res/android"
    android:id="@+id/page"
    android:layout_width="match_parent"
    android:layout_height="match_parent"
    android:background="@color/paper"
    android:padding="@dimen/gap">

    <View
        android:id="@+id/tile"
        android:layout_width="match_parent"
        android:layout_height="280dp"
        android:layout_alignParentBottom="true"
        android:background="@drawable/tile" />

    <View
        android:id="@+id/dot"
        android:layout_width="120dp"
        android:layout_height="120dp"
        android:layout_above="@id/tile"
        android:layout_marginBottom="@dimen/gap"
        android:background="@drawable/dot" />

    <TextView
        android:id="@+id/title"
        android:layout_width="wrap_content"
        android:layout_height="wrap_content"
        android:text="@string/title"
        android:textColor="@color/ink"
        android:textSize="28sp"
        android:textStyle="bold" />

    <TextView
        android:id="@+id/hint"
        android:layout_width="wrap_content"
        android:layout_height="wrap_content"
        android:layout_below="@id/title"
        android:text="@string/hint"
        android:textColor="@color/muted"
        android:textSize="16sp" />
</RelativeLayout>
